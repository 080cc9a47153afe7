namespace ActorExchange.Matching.Tests.Harness;

/// <summary>Runs commands on a real book and a naive one. After each, they must agree and the book be sound.</summary>
/// <remarks>The line <c>RESTORE</c> swaps the real book for a restored copy, which must carry on the same.</remarks>
internal sealed class Scenario
{
    private readonly EventLog _log = new();
    private readonly EventLog _naiveLog = new();
    private readonly Auditor _auditor = new();
    private readonly List<string> _lines = [];
    private readonly BookLimits _limits;
    private readonly NaiveBook _naive;

    public Scenario(BookLimits limits)
    {
        _limits = limits;
        _naive = new NaiveBook(_naiveLog, limits);
        Book = new OrderBook(_log, limits) { DepthListener = _auditor };
    }

    public OrderBook Book { get; private set; }

    public IReadOnlyList<string> Lines => _lines;

    public static Scenario Given(params string[] commands) => Given(new BookLimits(), commands);

    public static Scenario Given(BookLimits limits, params string[] commands) => new Scenario(limits).When(commands);

    public Scenario When(params string[] commands)
    {
        _lines.Clear();
        _auditor.DepthChanges.Clear();
        foreach (string line in commands)
        {
            if (line == "RESTORE")
                Restore();
            else
                Run(Command.Parse(line));
        }

        return this;
    }

    /// <summary>Compares everything that the latest <see cref="When"/> caused.</summary>
    public void Expect(params string[] events) => Assert.Equal(events, _lines);

    public void ExpectDepth(params string[] changes) => Assert.Equal(changes, _auditor.DepthChanges);

    private void Run(Command command)
    {
        _log.Events.Clear();
        _naiveLog.Events.Clear();
        _naive.Run(command);
        RunOnBook(command);
        _lines.AddRange(_log.Events.Select(happened => happened.Line));

        Auditor.Same(_naiveLog.Events, _log.Events);
        Auditor.Same(_naive.Orders(), Book.Orders());
        Assert.Equal(_naive.LastPrice, Book.LastPrice);
        _auditor.Follow(command, _log);
        _auditor.Check(Book);
    }

    private void RunOnBook(Command command)
    {
        switch (command)
        {
            case Command.Submit(var order):
                Book.Prefetch(order.Key);
                _log.Answer(order.Key, Book.Submit(order));
                break;
            case Command.Modify(var key, var price, var quantity):
                _log.Answer(key, Book.Modify(key, price, quantity));
                break;
            case Command.Cancel(var key):
                _log.Answer(key, Book.Cancel(key));
                break;
            case Command.Drop(var key):
                _log.Answer(key, Book.Remove(key, Reason.Disconnect));
                break;
            case Command.CancelAll(var account):
                int cancelled = Book.CancelAll(account);
                Assert.Equal(_log.Events.Count, cancelled);
                break;
            case Command.Advance(var now):
                Book.AdvanceTo(now);
                break;
            case Command.Halt(var isHalted):
                Book.IsHalted = isHalted;
                break;
        }
    }

    private void Restore()
    {
        var heard = (_log.Events.Count, _auditor.DepthChanges.Count);
        var copy = new OrderBook(_log, _limits)
        {
            DepthListener = _auditor,
            LastPrice = Book.LastPrice,
            IsHalted = Book.IsHalted,
        };
        copy.AdvanceTo(_naive.Now);
        foreach (var order in Book.Orders())
            copy.Restore(order);
        Assert.Equal(heard, (_log.Events.Count, _auditor.DepthChanges.Count));
        Book = copy;
    }
}
