using System.Diagnostics;
using System.Globalization;
using System.Text;
using Akka.Actor;

namespace ActorExchange.Cluster;

/// <summary>What this node last heard of the members, and of where each partition is.</summary>
internal sealed class ClusterView(Akka.Cluster.Cluster cluster, int count)
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromSeconds(2.5);

    private readonly (Poked? State, Address Node, long HeardAt)[] partitions = new (Poked?, Address, long)[count];

    public bool IsComplete => Array.TrueForAll(partitions, partition => partition.State?.IsReady == true);

    public void Note(Poked state, Address node) =>
        partitions[state.Partition] =
            (state, node.HasGlobalScope ? node : cluster.SelfAddress, Stopwatch.GetTimestamp());

    public string Describe()
    {
        var (text, state) = (new StringBuilder(), cluster.State);
        text.Append(CultureInfo.InvariantCulture, $"{"member",-22} {"state",-12} partitions\n");
        foreach (var member in state.Members)
        {
            var status = state.Unreachable.Contains(member)
                ? "unreachable"
                : member.Status.ToString().ToLowerInvariant();
            var held = partitions.Count(
                partition => IsFresh(partition.HeardAt) && member.Address.Equals(partition.Node));
            text.Append(CultureInfo.InvariantCulture, $"{NameOf(member.Address),-22} {status,-12} {held}\n");
        }

        text.Append(CultureInfo.InvariantCulture, $"\n{"partition",-10} {"node",-22} {"state",-12} open orders\n");
        foreach (var (index, (poked, node, heardAt)) in partitions.Index())
        {
            var (where, status) = !IsFresh(heardAt)
                ? ("-", "unavailable")
                : (NameOf(node), poked!.IsReady ? "trading" : "recovering");
            text.Append(CultureInfo.InvariantCulture,
                $"{index,-10} {where,-22} {status,-12} {(status == "trading" ? poked!.OpenOrders : "-")}\n");
        }
        return text.ToString();
    }

    private static bool IsFresh(long heardAt) => heardAt != 0 && Stopwatch.GetElapsedTime(heardAt) < MaxAge;

    private static string NameOf(Address node) => $"{node.Host}:{node.Port}";
}
