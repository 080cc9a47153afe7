using System.Collections.Immutable;
using System.Globalization;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Regions = System.Collections.Immutable.IImmutableDictionary<
    Akka.Actor.IActorRef, System.Collections.Immutable.IImmutableList<string>>;

namespace ActorExchange.Cluster.Seating;

/// <summary>Tells sharding to give a partition to a node that follows it, and to move it only once one does.</summary>
internal sealed class SparesFirst(ClusterView view) : IShardAllocationStrategy
{
    public Task<IActorRef> AllocateShard(IActorRef requester, string shardId, Regions currentShardAllocations)
    {
        var (nodes, partition) = (view.Nodes, int.Parse(shardId, CultureInfo.InvariantCulture));
        var best = currentShardAllocations.MinBy(region => (
            IsAway: !nodes.Contains(view.NodeOf(region.Key)),
            IsCold: !view.IsFollowing(view.NodeOf(region.Key), partition),
            Load: region.Value.Count));
        return Task.FromResult(best.Key);
    }

    public Task<IImmutableSet<string>> Rebalance(
        Regions currentShardAllocations, IImmutableSet<string> rebalanceInProgress)
    {
        var ready = ImmutableHashSet.CreateBuilder<string>();
        if (rebalanceInProgress.Count > 0 || view.Plan() is not var (plan, nodes))
            return Task.FromResult<IImmutableSet<string>>(ready.ToImmutable());
        foreach (var (region, shards) in currentShardAllocations)
        {
            foreach (var shard in shards)
            {
                var partition = int.Parse(shard, CultureInfo.InvariantCulture);
                var (now, home) = (view.NodeOf(region), nodes[plan.HomeOf(partition)]);
                if (now.Equals(view.Find(partition)?.Node) && !now.Equals(home) && view.IsFollowing(home, partition))
                    ready.Add(shard);
            }
        }

        return Task.FromResult<IImmutableSet<string>>(ready.ToImmutable());
    }
}
