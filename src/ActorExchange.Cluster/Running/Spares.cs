using ActorExchange.Actors;

namespace ActorExchange.Cluster.Running;

/// <summary>The partitions that this node follows. One that it runs is never among them.</summary>
internal sealed class Spares(NodeParts node)
{
    private readonly Dictionary<int, Spare> following = [];
    private readonly HashSet<int> running = [];

    public void Follow(int partition)
    {
        lock (following)
        {
            if (!running.Contains(partition) && !following.ContainsKey(partition))
                following[partition] = new Spare(node, partition);
        }
    }

    public void Drop(int partition)
    {
        lock (following)
        {
            if (following.Remove(partition, out var spare))
                _ = spare.DisposeAsync().AsTask();
        }
    }

    public byte[] CaughtUp()
    {
        lock (following)
            return [.. following.Where(pair => pair.Value.HasCaughtUp).Select(pair => (byte)pair.Key)];
    }

    /// <summary>This node is to run the partition. Null unless it has a standby for it.</summary>
    public Task<Standby?> TakeAsync(int partition)
    {
        lock (following)
        {
            running.Add(partition);
            return following.Remove(partition, out var spare) ? spare.TakeAsync() : Task.FromResult<Standby?>(null);
        }
    }

    /// <summary>This node no longer runs the partition.</summary>
    public void Release(int partition)
    {
        lock (following)
            running.Remove(partition);
    }
}
