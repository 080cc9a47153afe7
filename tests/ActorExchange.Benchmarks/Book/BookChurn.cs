using ActorExchange.Matching;

namespace ActorExchange.Benchmarks.Book;

/// <summary>Orders around a drifting price, nearly all cancelled, in one book or in many by turns.</summary>
internal static class BookChurn
{
    private const int Commands = 4_000_000;

    public static void Run()
    {
        Console.WriteLine($"{"Books",7}{"Orders each",13}{"ns/command",12}");
        foreach (var (books, depth) in new[] { (1, 100), (1, 10_000), (1, 500_000), (1000, 100) })
        {
            var steps = Generate(books, depth);
            var time = Timing.Medians(5, () => Play(steps, books))[0];
            Console.WriteLine($"{books,7:N0}{depth,13:N0}{time.TotalNanoseconds / Commands,12:F1}");
        }
    }

    private static TimeSpan Play(Step[] steps, int bookCount)
    {
        var counter = new TradeCounter();
        var books = Enumerable.Range(0, bookCount).Select(_ => new OrderBook(counter)).ToArray();
        return Timing.Of(() =>
        {
            foreach (var step in steps)
            {
                var key = new OrderKey(0, (ulong)step.Id);
                if (step.Quantity == 0)
                    books[step.Book].Cancel(key);
                else
                    books[step.Book].Submit(new Order(key, step.Side, step.Price, step.Quantity));
            }
        });
    }

    private static Step[] Generate(int books, int depth)
    {
        var random = new Random(1);
        var steps = new List<Step>(Commands + 1);

        // Each new order takes a random one of a book's places, and cancels the order that had it.
        int[,] places = new int[books, depth];
        int middle = 1_000_000;
        for (int id = 1; steps.Count < Commands; id++)
        {
            int book = random.Next(books);
            ref int place = ref places[book, random.Next(depth)];
            if (place != 0)
                steps.Add(new Step(book, place, default, 0, 0));
            place = id;

            middle += random.Next(depth * books) < 20 ? random.Next(-1, 2) : 0;
            var side = (Side)random.Next(2);
            int away = random.Next(50) == 0 ? -5 : 1 + (int)(Math.Pow(random.NextDouble(), 3) * 800);
            steps.Add(new Step(book, id, side, side == Side.Buy ? middle - away : middle + away, random.Next(1, 100)));
        }

        return [.. steps.Take(Commands)];
    }

    /// <summary>A new order, or with no quantity a cancel.</summary>
    private readonly record struct Step(int Book, int Id, Side Side, int Price, int Quantity);
}
