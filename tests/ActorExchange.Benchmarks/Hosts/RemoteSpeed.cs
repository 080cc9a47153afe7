using System.Diagnostics;
using System.Text.RegularExpressions;
using ActorExchange.Client;

namespace ActorExchange.Benchmarks.Hosts;

/// <summary>Times a host over Akka.Remote.</summary>
internal static class RemoteSpeed
{
    public static void Run(string[] arguments)
    {
        var trial = Trial.Parse(arguments, "own-client", "rising-ids", "random-ids", "decimals");
        var hasDecimals = trial.Flow == "decimals";
        var (tick, lot) = hasDecimals ? (0.01m, 0.001m) : (1, 1);
        var listing = RemoteFlow.Symbols.Select(
            symbol => FormattableString.Invariant($"exchange.instruments.{symbol} {{ tick = {tick}, lot = {lot} }}\n"));
        var settings = hasDecimals ? $"exchange.listed-only = on\n{string.Concat(listing)}" : "";
        using var host = new ServedHost(trial, settings);
        var address = host.Address;
        if (trial.Flow == "own-client")
        {
            RunOwnClient(trial, address);
            return;
        }
        Meter.Run(trial, host, hasDecimals ? 8 : 1, async (meter, account) =>
        {
            await using var client = await ExchangeClient.ConnectAsync(address, new() { Account = $"bench{account}" });
            await PipelineAsync(client, new RemoteFlow(account, trial.Flow == "random-ids", tick, lot), meter);
        });
    }

    // The build's `exchange bench`, so that its client is measured with its host.
    private static void RunOwnClient(Trial trial, string address)
    {
        var arguments = $"bench --to {address} --rates 1000 --seconds {trial.Duration.TotalSeconds}";
        using var bench = Process.Start(new ProcessStartInfo(trial.Program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (output, errors) = (bench.StandardOutput.ReadToEnd(), bench.StandardError.ReadToEnd());
        var figures = Regex.Match(output, @"(?s)pipelined: (\d+).*\n +1000 +\d+ +(\d+) +\d+ +(\d+)");
        Console.WriteLine(figures.Success
            ? figures.Result("commands_per_s=$1 p50_us=$2 p99_us=$3")
            : throw new IOException($"`exchange bench` has failed:\n{errors}"));
    }

    private static async Task PipelineAsync(ExchangeClient client, RemoteFlow flow, Meter meter)
    {
        const int Step = 256;
        var (sent, answered) = (0L, 0L);
        var reading = Task.Run(async () =>
        {
            await foreach (var report in client.ReadReportsAsync())
            {
                if (flow.Ends(answered, report) && ++answered % Step == 0)
                    meter.Count(Step);
            }
        });
        await await Task.WhenAny(SendAsync(), reading);
        await reading;
        if (answered != sent)
            throw new IOException($"{answered} of {sent} commands were answered");

        async Task SendAsync()
        {
            while (!meter.IsOver)
                await client.PostAsync(flow[sent++]);
            await client.FlushAsync();
            await client.DisposeAsync();
        }
    }
}
