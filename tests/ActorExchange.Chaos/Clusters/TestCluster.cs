using System.Text.RegularExpressions;
using ActorExchange.Tests;

namespace ActorExchange.Chaos.Clusters;

/// <summary>
/// Four real nodes on TLS, with the shipped timings, of which any may be running. They are numbered from 0.
/// </summary>
internal sealed class TestCluster : IDisposable
{
    private readonly int[] clusterPorts = FreePorts.Take(Network.Nodes), fixPorts = FreePorts.Take(Network.Nodes);
    private readonly HostProcess[] processes = new HostProcess[Network.Nodes];
    private readonly SortedSet<int> up = [];

    public TestCluster(ClusterOptions options, Network network, ScratchData data, string settings)
    {
        (Network, Data, Credentials) = (network, data, new Credentials(data, network));
        var seeds = string.Join(", ", Enumerable.Range(0, 3).Select(node => $"\"{NameOf(node)}\""));
        var shared = $$"""
            host.cluster { seed-nodes = [{{seeds}}], partitions = {{data.Partitions}} }
            {{Credentials.Settings}}
            {{settings}}

            """;
        data.Write("host.conf", shared);
        for (var node = 0; node < Network.Nodes; node++)
        {
            var own = data.Write($"node{node}.conf", shared + $$"""
                host { address = "{{network.AddressOf(node)}}", fix.port = {{fixPorts[node]}} }
                host.cluster { address = "{{network.AddressOf(node)}}", port = {{clusterPorts[node]}} }
                """);
            processes[node] = new HostProcess(options.Program, data, "--cluster")
            {
                ShowsWarnings = options.IsVerbose,
                Prefix = network.Enter(node),
                Files = ["--config", own, "--data", data.PathOf($"node{node}")],
            };
        }
    }

    public Network Network { get; }

    public ScratchData Data { get; }

    public Credentials Credentials { get; }

    public int[] Up => [.. up];

    public IEnumerable<(string Host, int Port)> FixPorts =>
        fixPorts.Select((port, node) => (Network.AddressOf(node), port));

    public HostProcess this[int node] => processes[node];

    /// <summary>For a client that tries one node first, and then the others in turn.</summary>
    public Connect From(int first) => Credentials.To(string.Join(
        ',',
        Enumerable.Range(first, Network.Nodes).Select(next => next % Network.Nodes)
            .Select(node => $"{Network.AddressOf(node)}:{processes[node].Port}")));

    public async Task StartAsync(params int[] nodes)
    {
        await Task.WhenAll(nodes.Select(node => processes[node].StartAsync()));
        up.UnionWith(nodes);
    }

    public void NoteDown(int node) => up.Remove(node);

    /// <summary>SIGTERM, to all at once.</summary>
    public async Task StopAsync(params int[] nodes)
    {
        up.ExceptWith(nodes);
        Array.ForEach(nodes, node => processes[node].Signal("TERM"));
        if ((await Task.WhenAll(nodes.Select(node => processes[node].ExitAsync()))).Any(code => code != 0))
            throw new IOException("a node did not stop in good order");
    }

    /// <summary>Waits until the partitions are evenly spread and each has a spare, and gives each one's node.</summary>
    public async Task<int[]> SettleAsync()
    {
        await using var client = await From(up.Min)(new() { Account = "probe" });
        using var patience = new CancellationTokenSource(CrashTest.Patience);
        for (; ; await Task.Delay(200, patience.Token))
        {
            var status = await client.Session.StatusAsync();
            int[] places = [.. Regex.Matches(status, @"(?m)^\d+ +(\S+) +trading +\d+ +[\d.:]+$").Select(NodeIn)];
            var loads = Array.ConvertAll(Up, node => places.Count(node));
            if (loads.Sum() == Data.Partitions && loads.Max() - loads.Min() <= 1
                && Regex.Count(status, " up ") == up.Count)
                return places;
        }

        int NodeIn(Match row) => Enumerable.Range(0, Network.Nodes).Single(node => NameOf(node) == row.Groups[1].Value);
    }

    public void Dispose() => Array.ForEach(processes, process => process.Dispose());

    private string NameOf(int node) => $"{Network.AddressOf(node)}:{clusterPorts[node]}";
}
