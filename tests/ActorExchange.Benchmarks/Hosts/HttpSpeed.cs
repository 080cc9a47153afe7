using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;

namespace ActorExchange.Benchmarks.Hosts;

/// <summary>Times orders over HTTP. Each connection sells and buys in turn, one order at a time.</summary>
internal static class HttpSpeed
{
    public static void Run(string[] arguments)
    {
        var trial = Trial.Parse(arguments, "1-connection", "32-connections");
        using var host = new ServedHost(trial, "", "--http-port", "0");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(host.Logged(@"HTTP API are at (\S+)")),
            DefaultRequestHeaders = { { "X-Account", "bench" } },
        };
        var (lastId, times) = (0L, new ConcurrentBag<double>());
        Meter.Run(trial, host, trial.Flow == "1-connection" ? 1 : 32, async (meter, connection) =>
        {
            for (var sells = true; !meter.IsOver; sells = !sells)
            {
                var start = Stopwatch.GetTimestamp();
                await PlaceAsync(http, Interlocked.Increment(ref lastId), $"S{connection}", sells);
                meter.Count(1);
                if (meter.IsWarm)
                    times.Add(Stopwatch.GetElapsedTime(start).TotalMicroseconds);
            }
        });
        Timing.PrintPercentiles(times);
    }

    private static async Task PlaceAsync(HttpClient http, long id, string symbol, bool sells)
    {
        var (side, kind) = sells ? ("sell", "rested") : ("buy", "traded");
        var order = $$"""{"id":{{id}},"symbol":"{{symbol}}","side":"{{side}}","price":100,"quantity":5}""";
        using var body = new StringContent(order, Encoding.UTF8, "application/json");
        using var response = await http.PostAsync("api/orders", body);
        var answer = await response.Content.ReadAsStringAsync();
        if (!answer.Contains($"\"kind\":\"{kind}\"", StringComparison.Ordinal)
            || !answer.Contains($"\"id\":\"{id}\"", StringComparison.Ordinal))
        {
            throw new IOException($"{order} was answered with {answer}");
        }
    }
}
