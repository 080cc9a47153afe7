namespace ActorExchange.Cluster.Seating;

/// <summary>
/// Where the partitions should run, and which nodes should follow each. Every node works it out for itself, and those
/// that see the same cluster get the same plan.
/// </summary>
internal sealed class SeatingPlan
{
    private readonly int[] owners, homes;
    private readonly int nodes;

    /// <param name="nodes">How many there are. They are numbered from 0.</param>
    /// <param name="owners">Each partition's node now.</param>
    public SeatingPlan(int nodes, int[] owners)
    {
        (this.nodes, this.owners, homes) = (nodes, owners, [.. owners]);
        var loads = new int[nodes];
        Array.ForEach(owners, owner => loads[owner]++);
        while (loads.Max() - loads.Min() > 1)
        {
            var (fullest, emptiest) = (loads.IndexOf(loads.Max()), loads.IndexOf(loads.Min()));
            homes[homes.LastIndexOf(fullest)] = emptiest;
            (loads[fullest], loads[emptiest]) = (loads[fullest] - 1, loads[emptiest] + 1);
        }
    }

    /// <summary>Its node once the load is even, with as few moves as that takes.</summary>
    public int HomeOf(int partition) => homes[partition];

    /// <summary>
    /// As many as the cluster can lose at once and keep its majority. A node's partitions have different ones, so that
    /// its death spreads them evenly. A partition that is to move has only its new home.
    /// </summary>
    public int[] SparesOf(int partition)
    {
        var home = homes[partition];
        if (home != owners[partition])
            return [home];
        var (turn, count) = (homes.AsSpan(0, partition).Count(home), Math.Max(1, (nodes - 1) / 2));
        return nodes == 1
            ? []
            : [.. Enumerable.Range(turn, count).Select(step => (home + 1 + (step % (nodes - 1))) % nodes)];
    }
}
