using ActorExchange.Actors;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.History;
using ActorExchange.Client;
using ActorExchange.Persistence;
using ActorExchange.Protocol;
using ActorExchange.Tests.Durability;
using ActorExchange.Tests.TradingDay;

namespace ActorExchange.Tests.History;

/// <summary>A test of the history, on a real store and a clock that it sets.</summary>
public abstract class HistoryTest : DayTest
{
    internal const int Symbols = 2;

    /// <summary>Starts a host, runs work on it, and stops it with a snapshot.</summary>
    internal async Task<T> RunAsync<T>(
        Site site, Func<Exchange, FaultyHistory, Task<T>> work, string settings = "",
        Action<FaultyHistory>? prepare = null)
    {
        await using var store = await Store.OpenAsync(site.Options());
        var history = new FaultyHistory(store.Journal().History);
        prepare?.Invoke(history);
        var journal = new HeldJournal(store.Journal()) { History = history };
        await using var exchange =
            await Exchange.StartAsync(Sys, Parts(settings) with { Journal = journal, Clock = Clock });
        var result = await work(exchange, history).Soon();
        await journal.SaveSnapshotAsync(await exchange.CaptureAsync());
        return result;
    }

    /// <summary>
    /// Sends a stretch of a seeded flow as ann, with a look-up after each few, so that each is a write.
    /// </summary>
    internal async Task<List<object>> TradeAsync(Exchange exchange, Range commands, int every = 50)
    {
        await using var ann = await exchange.ConnectAsync(new() { Account = "ann" });
        foreach (var chunk in new OrderFlow(seed: 1, Symbols).Take(commands).Chunk(every))
        {
            Clock.Advance(TimeSpan.FromSeconds(7));
            await SendAsync(ann, string.Join(';', chunk));
            await ann.History.GetOrderAsync(1);
        }
        return await ReadAsync(exchange);
    }

    /// <summary>All of ann's look-ups, and her reports as a client that catches up gets them.</summary>
    internal static async Task<List<object>> ReadAsync(Exchange exchange)
    {
        await using var now = await exchange.ConnectAsync(new() { Account = "ann" });
        await using var past = await exchange.ConnectAsync(new() { Account = "ann", ReportsAfter = 0 });
        return [.. await past.ReadReportsAsync().NextAsync((int)now.StartPosition[0]), .. await WholeHistory.OfAsync(
            now, Symbols)];
    }

    internal static async Task<List<StoredRow>> RowsAsync(IHistoryStore store, Shelf shelf) =>
        await store.ReadAsync(KeyPrefix.Of(shelf).All, int.MaxValue);

    internal static async Task FloodAsync(ExchangeClient client, int commands, Func<ulong, Command>? command = null)
    {
        for (var id = 1UL; id <= (ulong)commands; id++)
            await client.PostAsync(command?.Invoke(id) ?? new CancelOrder(id));
        await client.FlushAsync().Soon();
    }
}
