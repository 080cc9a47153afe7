using System.Diagnostics;

namespace ActorExchange.Chaos.Clusters;

/// <summary>
/// Where the nodes are: each in a network namespace of its own, joined by a bridge, or else all on loopback. This
/// process is in one too, made by <c>scripts/cluster-test</c>, so nothing here touches the machine's own network.
/// </summary>
internal sealed class Network(bool hasNamespaces)
{
    public const int Nodes = 4;

    // Frames for it are dropped without a word, as over a cut cable.
    private const string Nowhere = "02:00:00:00:00:99";

    public bool CanSplit => hasNamespaces;

    public static void Run(string program, params string[] arguments)
    {
        using var process = Process.Start(program, arguments);
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new IOException($"`{program} {string.Join(' ', arguments)}` failed");
    }

    public string AddressOf(int node) => hasNamespaces ? $"10.77.0.{node + 1}" : "127.0.0.1";

    /// <summary>What goes in front of a node's command.</summary>
    public string[] Enter(int node) => hasNamespaces ? ["ip", "netns", "exec", $"node{node}"] : [];

    public void Create()
    {
        if (!hasNamespaces)
            return;
        Ip("link add hub type bridge", "address add 10.77.0.254/24 dev hub", "link set hub up");
        for (var node = 0; node < Nodes; node++)
        {
            Ip(
                $"netns add node{node}",
                $"link add port{node} type veth peer name wire netns node{node}",
                $"link set port{node} master hub up",
                $"-n node{node} address add {AddressOf(node)}/24 dev wire",
                $"-n node{node} link set wire up",
                $"-n node{node} link set lo up");
        }
    }

    /// <summary>Parts a node from the others. Clients and the database still reach it, so it goes on writing.</summary>
    public void Split(int node) => ForEachLinkOf(node, (from, to) =>
        $"-n node{from} neighbour replace {AddressOf(to)} lladdr {Nowhere} dev wire nud permanent");

    public void Mend(int node) =>
        ForEachLinkOf(node, (from, to) => $"-n node{from} neighbour delete {AddressOf(to)} dev wire");

    private static void ForEachLinkOf(int node, Func<int, int, string> command)
    {
        foreach (var other in Enumerable.Range(0, Nodes).Where(other => other != node))
            Ip(command(node, other), command(other, node));
    }

    private static void Ip(params string[] commands) => Array.ForEach(commands, one => Run("ip", one.Split(' ')));
}
