using ActorExchange.Cluster.Seating;
using CsCheck;

namespace ActorExchange.Tests.Clustering;

public sealed class SeatingPlanTests
{
    private static readonly Gen<(int Nodes, int[] Owners)> Clusters =
        Gen.Int[1, 9].SelectMany(nodes => Gen.Int[0, nodes - 1].Array[1, 40].Select(owners => (nodes, owners)));

    [Fact]
    public void A_plan_evens_the_load_and_then_moves_nothing() => Clusters.Sample((nodes, owners) =>
    {
        var homes = HomesOf(nodes, owners);
        var loads = Enumerable.Range(0, nodes).Select(node => homes.Count(node)).ToList();

        Assert.InRange(loads.Max() - loads.Min(), 0, 1);
        Assert.Equal(homes, HomesOf(nodes, homes));
        var (givers, takers) = (new HashSet<int>(), new HashSet<int>());
        foreach (var (owner, home) in owners.Zip(homes).Where(move => move.First != move.Second))
            _ = (givers.Add(owner), takers.Add(home));
        Assert.Empty(givers.Intersect(takers));
    });

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    [InlineData(3, 1)]
    [InlineData(5, 2)]
    [InlineData(7, 3)]
    public void A_partition_has_a_spare_for_each_node_that_the_cluster_can_lose(int nodes, int spares)
    {
        var homes = HomesOf(nodes, new int[12]);
        var plan = new SeatingPlan(nodes, homes);

        Assert.All(homes.Index(), one => Assert.Equal(spares, plan.SparesOf(one.Index).Except([one.Item]).Count()));
    }

    [Fact]
    public void A_dead_nodes_partitions_spread_evenly()
    {
        var homes = HomesOf(nodes: 3, new int[12]);
        var plan = new SeatingPlan(3, homes);

        var heirs = homes.Index().CountBy(one => (one.Item, Assert.Single(plan.SparesOf(one.Index))));

        Assert.Equal([2, 2, 2, 2, 2, 2], heirs.Select(pair => pair.Value));
    }

    [Fact]
    public void A_partition_that_is_to_move_is_followed_at_its_new_home() =>
        Assert.Equal([2], new SeatingPlan(3, [0, 0, 1]).SparesOf(1));

    private static int[] HomesOf(int nodes, int[] owners) =>
        [.. Enumerable.Range(0, owners.Length).Select(new SeatingPlan(nodes, owners).HomeOf)];
}
