using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Funds;

/// <summary>
/// The rules for funds, one command at a time and in decimals. It keeps only each account's totals: what is held is
/// counted afresh from the open orders whenever it is needed.
/// </summary>
internal sealed class NaiveVenue : IBookListener
{
    public const string Settings = """
        assets { USD.decimals = 2, GOLD.decimals = 1, OIL.decimals = 0 }
        instruments {
          GU { base = GOLD, quote = USD, tick = 0.05, lot = 0.2, maker-fee = 0.01, taker-fee = 0.025 }
          OU { base = OIL, quote = USD, maker-fee = -0.02, taker-fee = 0.03, collar = 60 }
          OG { base = OIL, quote = GOLD, tick = 0.5 }
          FREE {}
        }
        """;

    public static readonly string[] Accounts = ["ann", "ben", "cy", "fees"];

    private static readonly Dictionary<string, int> Decimals = new() { ["GOLD"] = 1, ["OIL"] = 0, ["USD"] = 2 };

    private readonly Dictionary<(int Account, string Asset), decimal> totals = [], credits = [];
    private readonly Dictionary<ulong, (PackedCommand Command, Reason Answer)> refs = [];
    private readonly Dictionary<OrderKey, decimal> spends = [];
    private readonly Dictionary<Listed, OrderBook> books;
    private readonly Dictionary<string, (decimal Maker, decimal Taker)> fees =
        Instruments.ToDictionary(one => one.Symbol, one => (one.MakerFee, one.TakerFee));

    private Listed current = null!;

    public NaiveVenue() => books = Instruments.ToDictionary(one => one, one => new OrderBook(this, one.Band)
    {
        CollarPercent = one.Symbol == "OU" ? 60 : null,
    });

    public static Listed[] Instruments { get; } =
    [
        new("GU", "GOLD", "USD", 0.05m, 0.2m, 0.01m, 0.025m),
        new("OU", "OIL", "USD", 1, 1, -0.02m, 0.03m),
        new("OG", "OIL", "GOLD", 0.5m, 1, 0, 0),
        new("FREE", null, null, 1, 1, 0, 0),
    ];

    public List<string> Lines { get; } = [];

    public int AuctionTrades { get; private set; }

    public Dictionary<int, int?> MostOrders { get; } = [];

    public IEnumerable<Order> WaitingStops =>
        books.Values.SelectMany(book => book.Orders()).Where(open => open.IsWaiting).Select(open => open.Order);

    public IEnumerable<OrderKey> OpenOrders => books.Values.SelectMany(book => book.Orders()).Select(o => o.Order.Key);

    public static string Describe(in PackedReport report) => report.Kind switch
    {
        ReportKind.Traded => Line("Traded", report.Id, report.IncomingId, report.Price.ToDecimal(),
            report.Quantity.ToDecimal(), report.Fee.Amount.ToDecimal(), report.Fee.Asset,
            report.IncomingFee.Amount.ToDecimal(), report.IncomingFee.Asset),
        ReportKind.Rested or ReportKind.Removed =>
            Line(report.Kind, report.Id, report.Reason, report.Quantity.ToDecimal()),
        _ => Line(report.Kind, report.Id, report.Reason),
    };

    public static string Line(params object?[] words) =>
        string.Join(' ', words.Select(word => word is decimal number ? Amount.From(number) : word));

    public void AdvanceTo(long now)
    {
        var due = books.SelectMany(book => book.Value.Orders().Select(open => (open.Order.Until, Listed: book.Key)));
        foreach (var (until, listed) in due.Where(order => order.Until <= now).OrderBy(order => order.Until).ToList())
            books[current = listed].AdvanceTo(until!.Value);
        foreach (var book in books.Values)
            book.AdvanceTo(now);
    }

    public void Run(PackedCommand command)
    {
        var key = new OrderKey(command.Account, command.Id);
        switch (command.Kind)
        {
            case CommandKind.Place:
                current = Named(command);
                RejectIf(ReportKind.Rejected, key, Place(key, command));
                break;
            case CommandKind.Modify:
                RejectIf(ReportKind.ModifyRejected, key, Find(key) ? Modify(key, command) : Reason.UnknownOrder);
                break;
            case CommandKind.Cancel when !(Find(key) && books[current].Cancel(key)):
                RejectIf(ReportKind.CancelRejected, key, Reason.UnknownOrder);
                break;
            case CommandKind.CancelAll:
                foreach (var own in OpenOrders.Where(open => open.Account == key.Account).OrderBy(o => o.Id).ToList())
                {
                    if (Find(own) && (command.Symbol.IsNone || command.Symbol.ToString() == current.Symbol))
                        books[current].Cancel(own);
                }
                Lines.Add(Line(ReportKind.AllCancelled, 0, Reason.None));
                break;
            case CommandKind.Auction:
                Say(ReportKind.AuctionStarted, key);
                books[current = Named(command)].StartCall();
                break;
            case CommandKind.Uncross:
                Say(ReportKind.Uncrossed, key);
                books[current = Named(command)].Uncross();
                break;
            case CommandKind.Deposit or CommandKind.Withdraw or CommandKind.Credit:
                var answer = Transfer(command);
                var accepted = ReportKind.Deposited + (byte)(2 * (command.Kind - CommandKind.Deposit));
                Lines.Add(Line(answer == Reason.None ? accepted : accepted + 1, command.Id, answer));
                break;
        }
        AssertConserved();
    }

    public void SetFees(string symbol, decimal maker, decimal taker) => fees[symbol] = (maker, taker);

    public void Suspend(int account)
    {
        foreach (var own in OpenOrders.Where(open => open.Account == account).OrderBy(open => open.Id).ToList())
            Assert.True(Find(own) && books[current].Remove(own, Reason.Suspended));
    }

    public void Delist(Listed listed)
    {
        foreach (var open in books[current = listed].Orders().ToList())
            books[listed].Remove(open.Order.Key, Reason.Delisted);
        (books[listed].LastPrice, books[listed].Phase) = (null, TradingPhase.Continuous);
    }

    public void Describe(int account)
    {
        foreach (var asset in Decimals.Keys)
        {
            var (held, credit) = (Held(account, asset), credits.GetValueOrDefault((account, asset)));
            if ((Available(account, asset), held, credit) != (0, 0, 0))
                Lines.Add(Line("Balance", asset, Available(account, asset), held, credit));
        }
    }

    void IBookListener.Traded(in Trade trade) => Settle(trade, fees[current.Symbol]);

    void IBookListener.TradedInAuction(in Trade trade, long? buyLimit)
    {
        AuctionTrades += current.Base is null ? 0 : 1;
        Settle(trade, (fees[current.Symbol].Taker, fees[current.Symbol].Taker));
    }

    void IBookListener.RestedAtMarket(OrderKey key, Side side, long open) =>
        Lines.Add(Line(ReportKind.Rested, key.Id, Reason.None, open * current.Lot));

    void IBookListener.StopModified(OrderKey key, Side side, long? price, long open) => Say(ReportKind.Modified, key);

    private static Listed Named(PackedCommand command) =>
        Instruments.Single(listed => listed.Symbol == command.Symbol.ToString());

    private void Settle(in Trade trade, (decimal Maker, decimal Taker) rates)
    {
        var (price, quantity) = (trade.Price * current.Tick, trade.Quantity * current.Lot);
        var buys = trade.IncomingSide == Side.Buy;
        if (buys && spends.TryGetValue(trade.Incoming, out var left))
            Assert.True((spends[trade.Incoming] = left - (price * quantity)) >= 0);
        var (maker, taker) = ((Fee: 0m, Asset: (string?)null), (Fee: 0m, Asset: (string?)null));
        if (current is { Base: { } traded, Quote: { } quote })
        {
            var (goods, cash) = ((Asset: traded, Amount: quantity), (Asset: quote, Amount: price * quantity));
            var (toTaker, toMaker) = buys ? (goods, cash) : (cash, goods);
            Move(trade.Resting.Account, trade.Incoming.Account, toTaker.Asset, toTaker.Amount);
            Move(trade.Incoming.Account, trade.Resting.Account, toMaker.Asset, toMaker.Amount);
            taker = Charge(trade.Incoming.Account, toTaker, rates.Taker);
            maker = Charge(trade.Resting.Account, rates.Maker < 0 ? toTaker : toMaker, rates.Maker);
        }
        Lines.Add(Line("Traded", trade.Resting.Id, trade.Incoming.Id, price, quantity,
            maker.Fee, maker.Asset, taker.Fee, taker.Asset));
    }

    void IBookListener.Rested(OrderKey key, Side side, long price, long open) =>
        Lines.Add(Line(ReportKind.Rested, key.Id, Reason.None, open * current.Lot));

    void IBookListener.Removed(OrderKey key, Side side, long? price, long quantity, Reason reason) =>
        Lines.Add(Line(ReportKind.Removed, key.Id, reason, quantity * current.Lot));

    void IBookListener.Cancelled(OrderKey key, Side side, long? price, long open) => Say(ReportKind.Cancelled, key);

    void IBookListener.Modified(OrderKey key, Side side, long price, long open) => Say(ReportKind.Modified, key);

    void IBookListener.Waiting(OrderKey key, Side side, long? price, long open) => Say(ReportKind.Waiting, key);

    void IBookListener.Triggered(OrderKey key, Side side, long? price, long open) => Say(ReportKind.Triggered, key);

    private void Say(ReportKind kind, OrderKey key) => Lines.Add(Line(kind, key.Id, Reason.None));

    private void RejectIf(ReportKind kind, OrderKey key, Reason reason)
    {
        if (reason != Reason.None)
            Lines.Add(Line(kind, key.Id, reason));
    }

    private bool Find(OrderKey key) =>
        books.FirstOrDefault(book => book.Value.TryGetOrder(key, out _)).Key is { } one && (current = one) == one;

    private Reason Place(OrderKey key, PackedCommand command)
    {
        if (OpenOrders.Count(open => open.Account == key.Account) >= MostOrders.GetValueOrDefault(key.Account))
            return Reason.OpenOrders;
        var order = new Order(key, command.Side, current.Ticks(command.Price), current.Lots(command.Quantity)!.Value)
        {
            TimeInForce = command.TimeInForce,
            Flags = command.Flags,
            SelfTradePrevention = command.SelfTradePrevention,
            Show = current.Lots(command.Show),
            Stop = current.Ticks(command.Stop),
            Trail = current.Ticks(command.Trail),
            Minimum = current.Lots(command.Minimum),
            Until = command.Until == 0 ? null : command.Until,
        };
        var (spend, paid) = (command.Spend.ToNullableDecimal(), current.PaidBy(command.Side));
        if (TryOnCopy(book => book.Submit(Capped(order, spend))) is not Reason.None and var rejection)
            return rejection;
        if (paid is not null && order.IsMarketBuy && spend is null && (order.Stop ?? order.Trail) is not null)
            return Reason.Options;
        if (paid is not null && order.IsMarketBuy && spend is null && books[current].Phase == TradingPhase.Call)
            return Reason.Auction;
        if (order.IsMarketBuy && (spend ??= paid is null ? null : Spendable(key.Account, paid)) is { } cap)
            spends[key] = cap;
        return paid is not null && HoldOf(current, order) > Spendable(key.Account, paid)
            ? Reason.Funds
            : books[current].Submit(Capped(order, spend));
    }

    private Order Capped(Order order, decimal? spend) =>
        order with { Spend = (long?)(spend / current.Tick / current.Lot) };

    private Reason Modify(OrderKey key, PackedCommand command)
    {
        var (ticks, lots) = (current.Ticks(command.Price), current.Lots(command.Quantity)!.Value);
        Reason Change(OrderBook book) => current.Ticks(command.Stop) is { } stop
            ? book.ModifyStop(key, ticks, lots, stop)
            : book.Modify(key, ticks!.Value, lots);
        if (TryOnCopy(Change) is not Reason.None and var rejection)
            return rejection;
        books[current].TryGetOrder(key, out var old);
        var rise = HoldOf(current, old.Order with { Price = ticks, Quantity = lots }) - HoldOf(current, old.Order);
        return current.PaidBy(old.Order.Side) is { } paid && rise > Spendable(key.Account, paid)
            ? Reason.Funds
            : Change(books[current]);
    }

    private Reason TryOnCopy(Func<OrderBook, Reason> command)
    {
        var copy = new OrderBook(new Deaf(), current.Band) { Phase = books[current].Phase };
        foreach (var order in books[current].Orders())
            copy.Restore(order);
        return command(copy);
    }

    private Reason Transfer(PackedCommand command)
    {
        var (account, asset) = (Array.IndexOf(Accounts, command.Balance!.Account) + 1, command.Balance.Asset);
        var (amount, isCredit) = (command.Quantity.ToDecimal(), command.Kind == CommandKind.Credit);
        if (!isCredit && refs.TryGetValue(command.Id, out var first))
        {
            var isSame = (first.Command.Kind, first.Command.Balance, first.Command.Quantity)
                == (command.Kind, command.Balance, command.Quantity);
            return isSame ? first.Answer : Reason.DuplicateId;
        }
        var answer = !Decimals.TryGetValue(asset, out var places) ? Reason.Asset
            : amount < 0 || (amount == 0 && !isCredit) || amount != Math.Round(amount, places) ? Reason.Quantity
            : command.Kind == CommandKind.Withdraw && amount > Available(account, asset) ? Reason.Funds
            : Reason.None;
        if (!isCredit)
            refs[command.Id] = (command, answer);
        if (answer == Reason.None && isCredit)
            credits[(account, asset)] = amount;
        else if (answer == Reason.None)
            Move(from: 0, account, asset, command.Kind == CommandKind.Deposit ? amount : -amount);
        return answer;
    }

    private (decimal, string) Charge(int account, (string Asset, decimal Amount) received, decimal rate)
    {
        var fee = Math.Round(received.Amount * rate, Decimals[received.Asset], MidpointRounding.ToPositiveInfinity);
        Move(account, Accounts.Length, received.Asset, fee);
        return (fee, received.Asset);
    }

    private void Move(int from, int to, string asset, decimal amount)
    {
        totals[(from, asset)] = totals.GetValueOrDefault((from, asset)) - amount;
        totals[(to, asset)] = totals.GetValueOrDefault((to, asset)) + amount;
    }

    private decimal HoldOf(Listed listed, Order order) => order.IsMarketBuy
        ? spends.GetValueOrDefault(order.Key)
        : order.Quantity * listed.Lot * (order.Side == Side.Buy ? order.Price!.Value * listed.Tick : 1);

    private decimal Held(int account, string asset) => books.Sum(book => book.Value.Orders()
        .Where(open => open.Order.Key.Account == account && book.Key.PaidBy(open.Order.Side) == asset)
        .Sum(open => HoldOf(book.Key, open.Order)));

    private decimal Available(int account, string asset) =>
        totals.GetValueOrDefault((account, asset)) - Held(account, asset);

    private decimal Spendable(int account, string asset) =>
        Math.Max(0, Available(account, asset) + credits.GetValueOrDefault((account, asset)));

    private void AssertConserved() => Assert.All(Decimals.Keys, asset => Assert.Equal(
        refs.Values.Where(spent => spent.Answer == Reason.None && spent.Command.Balance!.Asset == asset)
            .Sum(spent => spent.Command.Quantity.ToDecimal() * (spent.Command.Kind == CommandKind.Deposit ? 1 : -1)),
        totals.Where(total => total.Key.Account > 0 && total.Key.Asset == asset).Sum(total => total.Value)));

    internal sealed record Listed(
        string Symbol, string? Base, string? Quote, decimal Tick, decimal Lot, decimal MakerFee, decimal TakerFee)
    {
        public BookLimits Band => new(MinPrice: Base is null ? 0 : 1);

        public string? PaidBy(Side side) => side == Side.Buy ? Quote : Base;

        public long? Ticks(Amount price) => (long?)(price.ToNullableDecimal() / Tick);

        public long? Lots(Amount quantity) => (long?)(quantity.ToNullableDecimal() / Lot);
    }

    private sealed class Deaf : IBookListener
    {
        public void Traded(in Trade trade)
        {
        }
    }
}
