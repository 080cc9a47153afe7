using ActorExchange.Matching;

namespace ActorExchange.Benchmarks.Book;

/// <summary>Times the book's largest jobs at two sizes, beside a job whose work is known to be linear.</summary>
internal static class Scaling
{
    private const int Rounds = 7;

    public static void Run()
    {
        Console.WriteLine($"{"Case",-16}{"N",10}{"ms at N",10}{"ms at 10N",11}{"Ratio",7}");
        Compare("sweep", 100_000, Sweep);
        Compare("uncrossing", 100_000, Uncross);
        Compare("stop cascade", 10_000, Cascade);
        Compare("levels rising", 100_000, size => Levels(Spread(size)));
        Compare("levels falling", 100_000, size => Levels([.. Spread(size).Reverse()]));
        Compare("levels random", 100_000, size => Levels(Scattered(size)));
        Compare("hash set", 100_000, size => FillAndEmptyHashSet(Scattered(size)));
        Console.WriteLine();
        Console.WriteLine("Linear work gives a ratio of 10 only while both sizes fit in one cache. The last row is");
        Console.WriteLine(".NET's HashSet, whose work is linear: what it shows above 10 is the cost of memory here.");
    }

    private static void Compare(string name, int size, Func<int, TimeSpan> trial)
    {
        var times = Timing.Medians(Rounds, () => trial(size), () => trial(size * 10));
        var (small, large) = (times[0].TotalMilliseconds, times[1].TotalMilliseconds);
        Console.WriteLine($"{name,-16}{size,10:N0}{small,10:F2}{large,11:F2}{large / small,7:F1}");
    }

    /// <summary>One market order takes every order in the book.</summary>
    private static TimeSpan Sweep(int orders) => UntilEmpty(
        orders,
        prepare: book =>
        {
            for (int id = 1; id <= orders; id++)
                book.Submit(Ask(id, id / 10));
        },
        work: book => book.Submit(Bid(0, orders)));

    /// <summary>Every order trades, from ten at each price.</summary>
    private static TimeSpan Uncross(int orders) => UntilEmpty(
        orders / 2,
        prepare: book =>
        {
            book.StartCall();
            for (int id = 1; id <= orders / 2; id++)
            {
                book.Submit(Ask(id, id / 10));
                book.Submit(Bid(id, 1) with { Price = orders - (id / 10) });
            }
        },
        work: book => book.Uncross());

    /// <summary>Each stop's trade triggers the next stop.</summary>
    private static TimeSpan Cascade(int stops) => UntilEmpty(
        stops + 1,
        prepare: book =>
        {
            book.Submit(Ask(0, 0));
            for (int id = 1; id <= stops; id++)
            {
                book.Submit(Ask(id, id));
                book.Submit(Bid(id, 1) with { Stop = id - 1 });
            }
        },
        work: book => book.Submit(Bid(0, 1)));

    /// <summary>Opens a level at each price, and then trades them all away.</summary>
    private static TimeSpan Levels(long[] prices)
    {
        // The untimed pass grows the book: the cost of getting fresh pages varies severalfold from run to run.
        return UntilEmpty(2 * prices.Length, prepare: OpenAndSweep, work: OpenAndSweep);

        void OpenAndSweep(OrderBook book)
        {
            for (int id = 0; id < prices.Length; id++)
                book.Submit(Ask(id, prices[id]));
            book.Submit(Bid(0, prices.Length));
        }
    }

    private static TimeSpan FillAndEmptyHashSet(long[] keys)
    {
        var set = new HashSet<long>(keys);
        set.Clear();
        return Timing.Of(() =>
        {
            set.UnionWith(keys);
            set.ExceptWith(keys);
        });
    }

    private static TimeSpan UntilEmpty(int trades, Action<OrderBook> prepare, Action<OrderBook> work)
    {
        var counter = new TradeCounter();
        var book = new OrderBook(counter, new BookLimits(MinPrice: long.MinValue + 1));
        prepare(book);
        var time = Timing.Of(() => work(book));
        if (counter.Trades != trades || book.Count != 0)
            throw new InvalidOperationException($"{counter.Trades} of {trades} trades left {book.Count} orders.");
        return time;
    }

    private static long[] Spread(int count) =>
        [.. Enumerable.Range(-count / 2, count).Select(step => step * (long.MaxValue / count * 2))];

    private static long[] Scattered(int count)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextInt64(long.MinValue + 1, long.MaxValue))];
    }

    private static Order Ask(int id, long price) => new(new OrderKey(0, (ulong)id), Side.Sell, price, 1);

    private static Order Bid(int id, long quantity) => new(new OrderKey(1, (ulong)id), Side.Buy, null, quantity);
}
