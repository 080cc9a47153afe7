using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Chaos;

/// <summary>
/// A <see cref="SequentialExchange"/> with the rules for funds, as far as the <see cref="Bank"/> uses them: transfers,
/// and valid limit orders, modifies and cancels on its one instrument.
/// </summary>
internal sealed class SequentialLedger
{
    private const decimal TakerFee = 0.003m, MakerRebate = 0.001m;

    private readonly Dictionary<(string Holder, string Asset), decimal> totals = [];
    private readonly Dictionary<(string Holder, ulong Id), (Side Side, decimal Price, decimal Open)> orders = [];
    private readonly Dictionary<ulong, Reason> answers = [];
    private readonly SequentialExchange exchange;
    private readonly Func<int, string> nameOf;
    private readonly Action<int, Report> send;
    private DateTimeOffset now;

    public SequentialLedger(Func<int, string> nameOf, Action<int, Report> send)
    {
        (this.nameOf, this.send) = (nameOf, send);
        exchange = new((account, report) =>
            send(account, report.Symbol == Bank.Symbol ? Settle(nameOf(account), report) : report));
    }

    public void AdvanceTo(long time)
    {
        now = new DateTimeOffset(time, TimeSpan.Zero);
        exchange.AdvanceTo(time);
    }

    public void Execute(PackedCommand command)
    {
        if (command.Kind is CommandKind.Deposit or CommandKind.Withdraw)
            send(command.Account, Transfer(command));
        else if (ShortOfFunds(command) is { } kind)
            send(command.Account, Answer(command, kind, Reason.Funds) with { Symbol = Bank.Symbol });
        else
            exchange.Execute(command);
    }

    private static (string Asset, decimal Amount) PaidBy(Side side, decimal price, decimal quantity) =>
        side == Side.Buy ? ("USD", price * quantity) : ("GOLD", quantity);

    private static Fee FeeOn((string Asset, decimal Amount) received, decimal rate) => new(
        Math.Round(received.Amount * rate, received.Asset == "USD" ? 2 : 3, MidpointRounding.ToPositiveInfinity),
        received.Asset);

    private ReportKind? ShortOfFunds(PackedCommand command)
    {
        var isNew = command.Kind == CommandKind.Place && command.Symbol.ToString() == Bank.Symbol;
        var (holder, old) = (nameOf(command.Account), (command.Side, Price: 0m, Open: 0m));
        if (!isNew && !(command.Kind == CommandKind.Modify && orders.TryGetValue((holder, command.Id), out old)))
            return null;
        var (asset, hold) = PaidBy(old.Side, command.Price.ToDecimal(), command.Quantity.ToDecimal());
        return hold - PaidBy(old.Side, old.Price, old.Open).Amount <= Available(holder, asset) ? null
            : isNew ? ReportKind.Rejected
            : ReportKind.ModifyRejected;
    }

    private decimal Available(string holder, string asset) => totals.GetValueOrDefault((holder, asset)) - orders
        .Where(order => order.Key.Holder == holder)
        .Select(order => PaidBy(order.Value.Side, order.Value.Price, order.Value.Open))
        .Sum(hold => hold.Asset == asset ? hold.Amount : 0);

    private Report Transfer(PackedCommand command)
    {
        var (balance, amount) = (command.Balance!, command.Quantity.ToDecimal());
        var isOut = command.Kind == CommandKind.Withdraw;
        var reason = isOut && amount > Available(balance.Account, balance.Asset) ? Reason.Funds : Reason.None;
        if (answers.TryAdd(command.Id, reason) && reason == Reason.None)
            Add(balance.Account, balance.Asset, isOut ? -amount : amount);
        reason = answers[command.Id];
        var kind = isOut ? ReportKind.Withdrawn : ReportKind.Deposited;
        return Answer(command, reason == Reason.None ? kind : kind + 1, reason) with
        {
            Balance = balance,
            Quantity = amount,
        };
    }

    private Report Settle(string holder, Report report)
    {
        if (report.Kind is ReportKind.Rested or ReportKind.Modified)
            orders[(holder, report.OrderId)] = (report.Side, report.Price!.Value, report.Open);
        else if (report.Kind == ReportKind.Cancelled)
            orders.Remove((holder, report.OrderId));
        if (report.Kind != ReportKind.Traded)
            return report;

        // A trade with oneself has one report, the taker's, for both orders.
        var other = report.Side == Side.Buy ? Side.Sell : Side.Buy;
        var (makerSide, isTaker) = report.IsMaker ? (report.Side, false) : (other, true);
        var taker = isTaker ? Fill(holder, report, report.Side, restingId: null) : (Fee?)null;
        var maker = report.RestingId is { } id ? Fill(holder, report, makerSide, id) : (Fee?)null;
        return report with { Fee = taker ?? maker, OtherFee = isTaker ? maker : null };
    }

    private Fee Fill(string holder, Report trade, Side side, ulong? restingId)
    {
        var paid = PaidBy(side, trade.Price!.Value, trade.Quantity);
        var received = PaidBy(side == Side.Buy ? Side.Sell : Side.Buy, trade.Price.Value, trade.Quantity);
        var fee = restingId is null ? FeeOn(received, TakerFee) : FeeOn(paid, -MakerRebate);
        Add(holder, paid.Asset, -paid.Amount);
        Add(holder, received.Asset, received.Amount);
        Add(holder, fee.Asset, -fee.Amount);
        var key = (holder, restingId ?? trade.OrderId);
        if (orders.Remove(key, out var order) && order.Open > trade.Quantity)
            orders[key] = order with { Open = order.Open - trade.Quantity };
        return fee;
    }

    private void Add(string holder, string asset, decimal amount) =>
        totals[(holder, asset)] = totals.GetValueOrDefault((holder, asset)) + amount;

    private Report Answer(PackedCommand command, ReportKind kind, Reason reason) =>
        new() { Kind = kind, Account = "", OrderId = command.Id, Side = command.Side, Reason = reason, Time = now };
}
