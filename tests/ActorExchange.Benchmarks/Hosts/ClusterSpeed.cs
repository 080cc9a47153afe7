using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using ActorExchange.Tests;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Benchmarks.Hosts;

/// <summary>
/// <c>exchange bench --symbols 120</c> against one host and against clusters of three nodes, in turn, on one
/// PostgreSQL.
/// </summary>
internal static class ClusterSpeed
{
    private static readonly (string Name, int Partitions, int Door)[] Setups =
    [
        ("one host", 0, 0), ("1 partition, at the active node", 1, 0), ("1 partition, at a spare", 1, 1),
        ("12 partitions", 12, 0),
    ];

    private static readonly int[] Rates = [1000, 10_000, 100_000];

    public static void Run(string[] arguments)
    {
        var server = Environment.GetEnvironmentVariable("EXCHANGE_TEST_POSTGRES");
        if (arguments is not [var rounds, var program] || server is null)
            throw new ArgumentException("give ROUNDS and PROGRAM, and run it under scripts/with-postgres");
        var runs = Setups.ToDictionary(setup => setup.Name, _ => new List<double[]>());
        for (var left = int.Parse(rounds, CultureInfo.InvariantCulture); left > 0; left--)
        {
            foreach (var (name, partitions, door) in Setups)
                runs[name].Add(MeasureAsync(program, server, partitions, door).GetAwaiter().GetResult());
        }

        var heads = Rates.Select(rate => $"p50_us at {rate}/s").Prepend("pipelined/s");
        Console.WriteLine($"{"",-32}{string.Concat(heads.Select(head => $"{head,22}"))}");
        foreach (var (name, figures) in runs)
        {
            var cells = Enumerable.Range(0, Rates.Length + 1).Select(at =>
                $"{Median(figures, at),14:F0}   x{Median(figures, at) / Median(runs[Setups[0].Name], at):F2}");
            Console.WriteLine($"{name,-32}{string.Concat(cells)}");
        }
    }

    private static double Median(List<double[]> runs, int at) =>
        runs.Select(run => run[at]).Order().ElementAt(runs.Count / 2);

    private static async Task<double[]> MeasureAsync(string program, string server, int partitions, int door)
    {
        await using var database = await ScratchDatabase.CreateAsync(server);
        var (ports, hosts) = (FreePorts.Take(partitions == 0 ? 1 : 3), new List<ServedHost>());
        var seeds = string.Join(", ", ports.Select(port => $"\"127.0.0.1:{port}\""));
        var settings = $$"""
            host.storage.postgres = "{{database.ConnectionString}}"
            host.cluster { seed-nodes = [{{seeds}}], partitions = {{Math.Max(partitions, 1)}} }
            """;
        try
        {
            // One after another, so that the first is the active one.
            foreach (var port in ports)
            {
                string[] options = partitions == 0 ? [] : ["--cluster", $"--cluster-port={port}"];
                hosts.Add(new(new Trial("", program, default, IsInMemory: false), settings, options));
                _ = hosts[^1].Address;
            }

            while (partitions > 0 && !IsSettled(Status(), partitions))
                await Task.Delay(500);

            // The first run is not counted: each node is compiling its code meanwhile, all on the same cores.
            string[] bench = ["bench", "--to", hosts[door].Address, "--symbols", "120", "--rates"];
            Output(program, [.. bench, $"{Rates[0]}"]);
            var table = Output(program, [.. bench, string.Join(',', Rates)]);
            if (partitions > 0 && Regex.Count(Status(), " up ") < ports.Length)
                throw new IOException("the load has cost the cluster a node");
            return
            [
                .. Regex.Matches(table, @"pipelined: (\d+)|(?m:^ +\d+ +\d+ +(\d+))")
                    .Select(
                        row => double.Parse(row.Groups[1].Value + row.Groups[2].Value, CultureInfo.InvariantCulture)),
            ];
        }
        finally
        {
            hosts.ForEach(host => host.Dispose());
        }

        string Status() => Output(program, "status", "--to", hosts[0].Address);
    }

    // Every partition has exactly one spare, and they are evenly spread.
    private static bool IsSettled(string status, int partitions) =>
        Regex.Count(status, @"trading +\d+ +[\d.:]+\n") == partitions
        && Regex.Count(status, $@"up +{partitions / 3}\n") == (partitions == 1 ? 2 : 3);

    private static string Output(string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEnd());
        process.WaitForExit();
        return process.ExitCode == 0 ? output.Result : throw new IOException(errors);
    }
}
