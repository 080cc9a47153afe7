using System.Globalization;
using System.Text;
using Akka.Actor;

namespace ActorExchange.Cluster.Seating;

/// <summary>A view of the cluster, as <c>exchange status</c> prints it.</summary>
internal static class StatusTable
{
    public static string Of(ClusterView view)
    {
        var (text, state, indexes) = (new StringBuilder(), view.State, Enumerable.Range(0, view.Count));
        text.Append(CultureInfo.InvariantCulture, $"{"member",-22} {"state",-12} partitions\n");
        foreach (var member in state.Members)
        {
            var status = state.Unreachable.Contains(member)
                ? "unreachable"
                : member.Status.ToString().ToLowerInvariant();
            var held = indexes.Count(index => member.Address.Equals(view.Find(index)?.Node));
            text.Append(CultureInfo.InvariantCulture, $"{NameOf(member.Address),-22} {status,-12} {held}\n");
        }

        text.Append('\n').Append(Row("partition", "node", "state", "open orders", "spares"));
        foreach (var index in indexes)
        {
            var following = view.Nodes.Where(node => view.IsFollowing(node, index)).Select(NameOf);
            var spares = string.Join(' ', following.DefaultIfEmpty("-"));
            text.Append(view.Find(index) switch
            {
                ({ IsReady: true } poked, var node) => Row(index, NameOf(node), "trading", poked.OpenOrders, spares),
                (_, var node) => Row(index, NameOf(node), "recovering", "-", spares),
                null => Row(index, "-", "unavailable", "-", spares),
            });
        }

        return text.ToString();
    }

    private static string Row(object partition, string node, string state, object orders, string spares) =>
        string.Create(CultureInfo.InvariantCulture, $"{partition,-10} {node,-22} {state,-12} {orders,-12} {spares}\n");

    private static string NameOf(Address node) => $"{node.Host}:{node.Port}";
}
