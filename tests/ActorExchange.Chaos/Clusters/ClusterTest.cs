using System.CommandLine;
using ExchangeException = ActorExchange.Protocol.ExchangeException;

namespace ActorExchange.Chaos.Clusters;

/// <summary>The command of <c>scripts/cluster-test</c>: each run has a database and nodes of its own.</summary>
internal static class ClusterTest
{
    public static Command Command(Option<string> program, Option<int?> seed)
    {
        var brief = new Option<bool>("--short") { Description = "Fewer orderly restarts, and no upgrade." };
        var verbose = new Option<bool>("--verbose") { Description = "Print the nodes' warnings." };
        var orders = new Option<int>("--open-orders") { Description = "How many more orders rest throughout." };
        var only = new Option<int?>("--partitions") { Description = "Only a cluster of so many, not of 1 and of 12." };
        var release = new Option<string>("--release") { Hidden = true };
        var namespaces = new Option<bool>("--namespaces") { Hidden = true };
        var command = new Command("cluster", "Does the same to the nodes of a cluster.")
        {
            program, seed, brief, verbose, orders, only, release, namespaces,
        };
        command.SetAction((given, _) => RunAsync(
            new ClusterOptions(
                given.GetRequiredValue(program),
                Environment.GetEnvironmentVariable("EXCHANGE_TEST_POSTGRES")!,
                Environment.GetEnvironmentVariable("EXCHANGE_TEST_POSTGRES_FOLDER")!,
                given.GetValue(seed) ?? Random.Shared.Next(1_000_000))
            {
                Release = given.GetValue(release),
                OpenOrders = given.GetValue(orders),
                IsShort = given.GetValue(brief),
                IsVerbose = given.GetValue(verbose),
            },
            new Network(given.GetValue(namespaces)),
            given.GetValue(only) is { } count ? [count] : [1, 12]));
        return command;
    }

    private static async Task<int> RunAsync(ClusterOptions options, Network network, int[] partitionCounts)
    {
        Console.WriteLine($"Seed {options.Seed}");
        network.Create();
        var hasPassed = true;
        foreach (var count in partitionCounts)
            hasPassed &= await RunAsync(
                $"Faults, with {count} partition(s)", count, FaultRun.Settings, FaultRun.RunAsync);
        if (options.Release is not null)
            hasPassed &= await RunAsync("The upgrade from 0.1.0", 12, UpgradeRun.Settings, UpgradeRun.RunAsync);
        return hasPassed ? 0 : 1;

        async Task<bool> RunAsync(
            string name, int partitions, string settings, Func<ClusterOptions, TestCluster, Load, Task> run)
        {
            Console.WriteLine($"== {name}");
            await using var data = await ScratchData.CreateAsync(options.Server, partitions);
            var cluster = new TestCluster(options, network, data, settings);
            try
            {
                using var load = new Load(cluster);
                using (cluster)
                    await run(options, cluster, load);
                var (summary, problems) = await load.AuditAsync();
                problems.ForEach(Console.WriteLine);
                Console.WriteLine($"{(problems.Count == 0 ? "PASS" : "FAIL")}: {summary}");
                return problems.Count == 0;
            }
            catch (Exception error)
                when (error is ExchangeException or IOException or TimeoutException or OperationCanceledException)
            {
                for (var node = 0; node < Network.Nodes; node++)
                    Console.Write(string.Concat(cluster[node].Warnings.Select(line => $"node {node}: {line}\n")));
                Console.WriteLine($"FAIL: {(options.IsVerbose ? error : error.Message.ReplaceLineEndings(" "))}");
                return false;
            }
        }
    }
}
