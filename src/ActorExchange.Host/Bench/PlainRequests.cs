using System.Diagnostics;
using ActorExchange.Client;
using ActorExchange.Client.Remote;
using ActorExchange.Protocol;
using Akka.Actor;

namespace ActorExchange.Host.Bench;

/// <summary>Akka's own <c>Ask</c>, with one message for each command and one for its answer.</summary>
internal static class PlainRequests
{
    public const int InFlight = 40;

    /// <summary>Commands a second, after a third as long again to warm up.</summary>
    public static async Task<double> RateAsync(
        string address, ExchangeClientOptions options, string[] symbols, TimeSpan duration)
    {
        await using var line = await new RemoteDialer(address, options).OpenAsync(CancellationToken.None);
        var (flow, unanswered, sent) = (new BenchFlow(symbols), new Queue<Task>(), 0L);
        await RunAsync(duration / 3);
        var rate = await RunAsync(duration);
        foreach (var symbol in symbols)
            await AskAsync(new CancelAllOrders(symbol));
        return rate;

        async Task<double> RunAsync(TimeSpan time)
        {
            var (start, before) = (Stopwatch.GetTimestamp(), sent);
            while (Stopwatch.GetElapsedTime(start) < time)
            {
                unanswered.Enqueue(AskAsync(flow[sent++]));
                if (unanswered.Count == InFlight)
                    await unanswered.Dequeue();
            }
            return (sent - before) / Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        async Task AskAsync(Protocol.Command command)
        {
            var request = new CommandRequest(options.Account, command) { Key = options.Key };
            try
            {
                if (await line.Door.Ask(request, options.ReconnectTimeout) is Refusal refusal)
                    throw new ExchangeException(refusal.Error, refusal.Cause);
            }
            catch (AskTimeoutException)
            {
                throw new ExchangeException(ExchangeError.Unreachable, $"lost the exchange at {address}: no answer");
            }
        }
    }
}
