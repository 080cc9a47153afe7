using ActorExchange.Matching;

namespace ActorExchange.Benchmarks.Book;

/// <summary>What a plain resting order costs in one very deep book.</summary>
internal static class BookMemory
{
    private const int Orders = 10_000_000;
    private const int Levels = 10_000;

    public static void Run()
    {
        long heapBefore = GC.GetTotalMemory(forceFullCollection: true);
        long processBefore = Environment.WorkingSet;
        var book = new OrderBook(new TradeCounter());
        for (int id = 0; id < Orders; id++)
            book.Submit(new Order(new OrderKey(id % 40, (ulong)id), Side.Buy, id % Levels, 1));

        // Read before collecting: the process's figure includes whatever garbage growth has left.
        double process = Environment.WorkingSet - processBefore;
        double heap = GC.GetTotalMemory(forceFullCollection: true) - heapBefore;
        Console.WriteLine($"{book.Count:N0} resting orders on {Levels:N0} levels, bytes for each:");
        Console.WriteLine($"  process {process / book.Count:F1}, live heap {heap / book.Count:F1}");
    }
}
