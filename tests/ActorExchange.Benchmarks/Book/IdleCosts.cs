using ActorExchange.Actors;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using Akka.Actor;

namespace ActorExchange.Benchmarks.Book;

/// <summary>Things that should cost nothing, each timed beside the same work without them.</summary>
internal static class IdleCosts
{
    private const int Rounds = 7, Many = 100_000;

    public static void Run()
    {
        Compare("uncrossings between limits of 1 and 10^15, against 1 and 2", Uncrossings, 2, 1_000_000_000_000_000);
        Compare("trades beside 100,000 trailing stops, against none", stops => Trades(stops, 0), 0, Many);
        Compare("the same, against 100,000 far limit orders", stops => Trades(stops, Many - stops), 0, Many);
        Compare("the same, against two stops and far limits", stops => Trades(stops, Many - stops), 2, Many);
        Compare("orders in a call with 20,000 crossed levels, against none", size => Call(size, false), 0, 10_000);
        Compare("the same with a subscriber", size => Call(size, true), 0, 10_000);
    }

    private static void Compare(string name, Func<long, TimeSpan> trial, long without, long with)
    {
        var times = Timing.Medians(Rounds, () => trial(without), () => trial(with));
        Console.WriteLine($"{times[1].TotalMilliseconds,8:F1} ms  x{times[1] / times[0]:F2}  {name}");
    }

    private static Order Limit(Side side, long id, long? price) => new(new((int)side, (ulong)id), side, price, 1);

    private static TimeSpan Uncrossings(long highest) => Traded(100_000, _ => { }, (book, id) =>
    {
        book.StartCall();
        book.Submit(Limit(Side.Buy, id, highest));
        book.Submit(Limit(Side.Sell, id, 1));
        book.Uncross();
    });

    // The price climbs with a wobble, so that most trades move every sell's stop.
    private static TimeSpan Trades(long stops, long limits) => Traded(
        1_000_000,
        book =>
        {
            for (var id = 1L; id <= stops; id++)
                book.Submit(Limit((Side)(id % 2), -id, price: null) with { Trail = 10_000_000 + id });
            for (var id = 1L; id <= limits; id++)
                book.Submit(Limit(Side.Sell, -Many - id, 10_000_000));
        },
        (book, id) =>
        {
            book.Submit(Limit(Side.Sell, id, id + (id % 3)));
            book.Submit(Limit(Side.Buy, id, price: null));
        });

    private static TimeSpan Traded(int trades, Action<OrderBook> prepare, Action<OrderBook, long> trade)
    {
        var counter = new TradeCounter();
        var book = new OrderBook(counter);
        prepare(book);
        var (waiting, time) = (book.Count, Timing.Of(() =>
        {
            for (var id = 1; id <= trades; id++)
                trade(book, id);
        }));
        return (counter.Trades, book.Count) == (trades, waiting)
            ? time
            : throw new InvalidOperationException($"{counter.Trades} of {trades} trades left {book.Count} orders.");
    }

    private static TimeSpan Call(long crossing, bool isWatched) => CallAsync(crossing, isWatched).Result;

    // Each command is a batch of its own, which is the worst case for the indicative price.
    private static async Task<TimeSpan> CallAsync(long crossing, bool isWatched)
    {
        using var system = ActorSystem.Create("call", "akka { loglevel = OFF, stdout-loglevel = OFF }");
        await using var exchange = await Exchange.StartAsync(system);
        await using var client = await exchange.ConnectAsync();
        await client.PostAsync(new StartAuction("A"));
        for (var id = 1UL; id <= 10_000; id++)
        {
            await client.PostAsync(new PlaceOrder(2 * id, "A", Side.Buy, id + (ulong)crossing, 1));
            await client.PostAsync(new PlaceOrder((2 * id) + 1, "A", Side.Sell, id + 10_000, 1));
        }
        await client.FlushAsync();
        await using var feed = client.WatchAsync("A").GetAsyncEnumerator();
        if (isWatched)
            await feed.MoveNextAsync();
        return Timing.Of(() =>
        {
            for (var id = 100_000UL; id < 102_000; id++)
                client.SubmitAsync(new PlaceOrder(id, "A", Side.Buy, 1, 1)).Wait();
        });
    }
}
