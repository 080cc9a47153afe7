using System.Diagnostics;
using System.Globalization;
using System.Text;
using ActorExchange.Client;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Commands;

namespace ActorExchange.Host.Bench;

/// <summary>The runs of one benchmark, each printed as it ends, with progress on standard error.</summary>
internal sealed class BenchSeries(string address, ExchangeClientOptions options, string[] symbols, TimeSpan duration)
{
    private readonly Stream output = StandardOutput.Open();

    public async Task RunAsync(IEnumerable<int> rates)
    {
        await RunAsync("warming up", run => run.PipelineAsync());
        var pipelined = (await RunAsync("pipelined", run => run.PipelineAsync())).Rate;
        Print($"pipelined: {pipelined:F0} commands/s");
        ShowProgress("one message per command");
        var single = await PlainRequests.RateAsync(address, options, symbols, duration);
        ShowProgress("");
        Print($"one message per command, {PlainRequests.InFlight} in flight: {single:F0} commands/s");

        Print($"{"offered/s",10} {"achieved/s",10} {"p50_us",9} {"p90_us",9} {"p99_us",9} {"p99.9_us",9} {"max_us",9}");
        foreach (var rate in rates)
        {
            var run = await RunAsync($"offering {rate}/s", run => run.OfferAsync(rate));
            double At(double percentile) => run.Latencies.GetValueAtPercentile(percentile) * 1e6 / Stopwatch.Frequency;
            Print(
                $"{rate,10} {run.Rate,10:F0} {At(50),9:F0} {At(90),9:F0} {At(99),9:F0} {At(99.9),9:F0} {At(100),9:F0}");
        }
    }

    private static void ShowProgress(string text) =>
        Console.Error.Write(Console.IsErrorRedirected ? (text.Length == 0 ? "" : text + "\n") : $"\r{text}\e[K");

    private async Task<LoadRun> RunAsync(string name, Func<LoadRun, Task> load)
    {
        await using var client = await ConnectionOptions.ConnectAsync(address, options);
        var run = new LoadRun(client, symbols, duration);
        var running = load(run);
        while (await Task.WhenAny(running, Task.Delay(TimeSpan.FromSeconds(1))) != running)
            ShowProgress($"{name}: {run.Answered} answered");
        ShowProgress("");
        await running;
        return run;
    }

    private void Print(FormattableString line) =>
        output.Write(Encoding.UTF8.GetBytes(line.ToString(CultureInfo.InvariantCulture) + "\n"));
}
