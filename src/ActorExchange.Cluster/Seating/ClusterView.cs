using System.Collections.Concurrent;
using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;

namespace ActorExchange.Cluster.Seating;

/// <summary>What this node last heard of the members, and of where each partition is. Any thread may read it.</summary>
internal sealed class ClusterView(Akka.Cluster.Cluster cluster, int count)
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromSeconds(2.5);

    private readonly Heard<Poked>?[] partitions = new Heard<Poked>?[count];
    private readonly ConcurrentDictionary<Address, Heard<NodeNews>> news = [];

    public int Count => count;

    public Address Self => cluster.SelfAddress;

    public ClusterEvent.CurrentClusterState State => cluster.State;

    /// <summary>The members that may be given partitions, in the same order on every node.</summary>
    public Address[] Nodes =>
    [
        .. State.Members.Except(State.Unreachable)
            .Where(member => member.Status == MemberStatus.Up).Select(member => member.Address),
    ];

    public bool IsComplete => Array.TrueForAll(partitions, partition => partition?.What.IsReady == true);

    /// <summary>Whether another node has just said that it can reach the database.</summary>
    public bool IsDatabaseUpElsewhere => Nodes.Any(node => !node.Equals(Self) && NewsOf(node)?.HasDatabase == true);

    /// <summary>An actor of this node has an address without a host.</summary>
    public Address NodeOf(IActorRef actor) => actor.Path.Address.HasGlobalScope ? actor.Path.Address : Self;

    public void Note(Poked state, IActorRef from) => partitions[state.Partition] = new(state, NodeOf(from));

    public void Note(NodeNews latest, IActorRef from) => news[NodeOf(from)] = new(latest, NodeOf(from));

    /// <summary>Null if it has not answered lately.</summary>
    public (Poked State, Address Node)? Find(int partition) =>
        partitions[partition] is { IsFresh: true } heard ? (heard.What, heard.From) : null;

    public bool IsFollowing(Address node, int partition) => NewsOf(node)?.Following.Contains((byte)partition) == true;

    /// <summary>Null while the cluster is changing: nothing should then compete with a takeover.</summary>
    public (SeatingPlan Plan, Address[] Nodes)? Plan()
    {
        var nodes = Nodes;
        int[] owners =
        [
            .. Enumerable.Range(0, count)
                .Select(index => Find(index) is ({ IsReady: true }, var node) ? Array.IndexOf(nodes, node) : -1),
        ];
        return owners.Contains(-1) || State.Unreachable.Count > 0 ? null : (new(nodes.Length, owners), nodes);
    }

    private NodeNews? NewsOf(Address node) =>
        news.GetValueOrDefault(node) is { IsFresh: true } heard ? heard.What : null;

    private sealed record Heard<T>(T What, Address From)
    {
        private readonly long at = Stopwatch.GetTimestamp();

        public bool IsFresh => Stopwatch.GetElapsedTime(at) < MaxAge;
    }
}
