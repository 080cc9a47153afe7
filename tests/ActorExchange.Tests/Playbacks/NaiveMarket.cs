using ActorExchange.Protocol;

namespace ActorExchange.Tests.Playbacks;

/// <summary>A random market kept in a plain list, which writes down what happens in all three formats.</summary>
internal sealed class NaiveMarket(int seed)
{
    private readonly Random random = new(seed);
    private readonly List<Order> orders = [];
    private int lastId;

    public List<string> Lobster { get; } = [];

    public List<string> Itch { get; } = [];

    public List<string> Databento { get; } = [];

    /// <summary>LOBSTER's orderbook file: the best two levels after each of its rows.</summary>
    public List<string> Book { get; } = [];

    public int Fills { get; private set; }

    /// <summary>Those of the first order in the queue at the best price.</summary>
    public int FillsInTurn { get; private set; }

    public string Depth => PlaybackTest.Describe(Levels(isBuy: true), Levels(isBuy: false));

    public static string RowOf(IReadOnlyList<DepthLevel> bids, IReadOnlyList<DepthLevel> asks) => string.Join(
        ',',
        Enumerable.Range(0, 4).Select(cell => (cell % 2 == 0 ? asks : bids).ElementAtOrDefault(cell / 2))
            .Select(level => $"{level.Price * 10_000:0},{level.Quantity}"));

    public decimal SizeAt(bool isBuy, decimal price) =>
        Levels(isBuy).FirstOrDefault(level => level.Price == price).Quantity;

    public void Step()
    {
        var any = orders.Count > 0 ? orders[random.Next(orders.Count)] : null;
        var (choice, part) = (random.Next(20), random.Next(1, (any?.Size ?? 0) + 1));
        if (any is null || choice < 8)
            Add(isBuy: random.Next(2) == 0, replaced: null);
        else if (choice < 10)
            Cancel(any, part);
        else if (choice < 13)
            Cancel(any, any.Size);
        else if (choice < 15)
            Add(any.IsBuy, replaced: any);
        else if (choice < 16)
            Fill(any, part);
        else
            Fill(Queue(any.IsBuy).First(), random.Next(1, 60));
    }

    private IEnumerable<Order> Queue(bool isBuy) =>
        orders.Where(order => order.IsBuy == isBuy).OrderBy(order => isBuy ? -order.Price : order.Price);

    private IEnumerable<DepthLevel> Levels(bool isBuy) => Queue(isBuy).GroupBy(order => order.Price)
        .Select(level => new DepthLevel(level.Key / 10_000m, level.Sum(order => order.Size)));

    private void Add(bool isBuy, Order? replaced)
    {
        var facing = Queue(!isBuy).FirstOrDefault()?.Price ?? 1_000_000;
        var price = facing + ((isBuy ? -100 : 100) * random.Next(1, 6));
        var order = new Order(++lastId, isBuy, price) { Size = random.Next(1, 100) };
        Itch.Add(replaced is null
            ? $"A {order.Id} {(isBuy ? 'B' : 'S')} {order.Size} {price}"
            : $"U {replaced.Id} {order.Id} {order.Size} {price}");
        if (replaced is not null)
            Take(replaced, replaced.Size, lobsterType: 3);
        orders.Add(order);
        Write(order, order.Size, lobsterType: 1, 'A');
    }

    private void Cancel(Order order, int size)
    {
        Itch.Add(size == order.Size ? $"D {order.Id}" : $"X {order.Id} {size}");
        Take(order, size, lobsterType: size == order.Size ? 3 : 2);
    }

    private void Fill(Order order, int most)
    {
        var size = Math.Min(most, order.Size);
        (Fills, FillsInTurn) = (Fills + 1, FillsInTurn + (order == Queue(order.IsBuy).First() ? 1 : 0));
        Itch.Add($"E {order.Id} {size}");
        Databento.Add($"T {(order.IsBuy ? 'A' : 'B')} {order.Price / 10_000m} {size} 0");
        Databento.Add($"F {(order.IsBuy ? 'B' : 'A')} {order.Price / 10_000m} {size} {order.Id}");
        Take(order, size, lobsterType: 4);
    }

    private void Take(Order order, int size, int lobsterType)
    {
        if ((order.Size -= size) == 0)
            orders.Remove(order);
        Write(order, size, lobsterType, 'C');
    }

    private void Write(Order order, int size, int lobsterType, char action)
    {
        Lobster.Add($"{lobsterType} {order.Id} {size} {order.Price} {(order.IsBuy ? 1 : -1)}");
        Databento.Add($"{action} {(order.IsBuy ? 'B' : 'A')} {order.Price / 10_000m} {size} {order.Id}");
        Book.Add(RowOf([.. Levels(isBuy: true)], [.. Levels(isBuy: false)]));
    }

    private sealed record Order(int Id, bool IsBuy, int Price)
    {
        public int Size { get; set; }
    }
}
