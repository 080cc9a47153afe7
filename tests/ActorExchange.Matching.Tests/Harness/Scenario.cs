namespace ActorExchange.Matching.Tests.Harness;

/// <summary>Runs commands on a real book and a naive one. After each, they must agree and the book be sound.</summary>
/// <remarks>The line <c>RESTORE</c> swaps the real book for a restored copy, which must carry on the same.</remarks>
internal sealed class Scenario
{
    private readonly EventLog log = new();
    private readonly EventLog naiveLog = new();
    private readonly Auditor auditor = new();
    private readonly List<string> lines = [];
    private readonly BookLimits limits;
    private readonly NaiveBook naive;

    public Scenario(BookLimits limits)
    {
        this.limits = limits;
        naive = new NaiveBook(naiveLog, limits);
        Book = new OrderBook(log, limits) { DepthListener = auditor };
    }

    public OrderBook Book { get; private set; }

    public IReadOnlyList<string> Lines => lines;

    public static Scenario Given(params string[] commands) => Given(new BookLimits(), commands);

    public static Scenario Given(BookLimits limits, params string[] commands) => new Scenario(limits).When(commands);

    public Scenario When(params string[] commands)
    {
        lines.Clear();
        auditor.DepthChanges.Clear();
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
    public void Expect(params string[] events) => Assert.Equal(events, lines);

    public void ExpectDepth(params string[] changes) => Assert.Equal(changes, auditor.DepthChanges);

    private void Run(Command command)
    {
        log.Events.Clear();
        naiveLog.Events.Clear();
        naive.Run(command);
        RunOnBook(command);
        lines.AddRange(log.Events.Select(happened => happened.Line));

        Auditor.Same(naiveLog.Events, log.Events);
        Auditor.Same(naive.Orders(), Book.Orders());
        Assert.Equal(naive.LastPrice, Book.LastPrice);
        Assert.Equal(naive.Phase, Book.Phase);
        if (Book.Phase != TradingPhase.Continuous)
            Assert.Equal(naive.FindCrossing(), Book.FindCrossing());
        auditor.Follow(command, log);
        auditor.Check(Book);
    }

    private void RunOnBook(Command command)
    {
        switch (command)
        {
            case Command.Submit(var order):
                log.Answer(order.Key, Book.Submit(order));
                break;
            case Command.Modify(var key, var price, var quantity):
                log.Answer(key, Book.Modify(key, price, quantity));
                break;
            case Command.ModifyStop(var key, var price, var quantity, var stop):
                log.Answer(key, Book.ModifyStop(key, price, quantity, stop));
                break;
            case Command.Begin(TradingPhase.Call):
                Book.StartCall();
                break;
            case Command.Begin(TradingPhase.Continuous):
                log.Answer(default, Book.Uncross());
                break;
            case Command.Begin(TradingPhase.Closed):
                Book.Close();
                break;
            case Command.SetCollar(var percent):
                Book.CollarPercent = percent;
                break;
            case Command.Cancel(var key):
                log.Answer(key, Book.Cancel(key));
                break;
            case Command.Drop(var key):
                log.Answer(key, Book.Remove(key, Reason.Disconnect));
                break;
            case Command.CancelAll(var account):
                int cancelled = Book.CancelAll(account);
                Assert.Equal(log.Events.Count, cancelled);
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
        var heard = (log.Events.Count, auditor.DepthChanges.Count);
        var copy = new OrderBook(log, limits)
        {
            DepthListener = auditor,
            LastPrice = Book.LastPrice,
            IsHalted = Book.IsHalted,
            Phase = Book.Phase,
            CollarPercent = Book.CollarPercent,
        };
        copy.AdvanceTo(naive.Now);
        foreach (var order in Book.Orders())
            copy.Restore(order);
        Assert.Equal(heard, (log.Events.Count, auditor.DepthChanges.Count));
        Book = copy;
    }
}
