using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Chaos;

/// <summary>An order book whose events become the reports that each account should get.</summary>
internal sealed class ReportingBook : IBookListener
{
    private readonly Action<int, Report> send;
    private readonly string name;

    public ReportingBook(Symbol symbol, Action<int, Report> send)
    {
        (Symbol, name, this.send) = (symbol, symbol.ToString(), send);
        Orders = new OrderBook(this);
    }

    public Symbol Symbol { get; }

    public OrderBook Orders { get; }

    public void Rested(OrderKey key, Side side, long price, long open) =>
        send(key.Account, Of(ReportKind.Rested, key, side, price, open, open));

    public void RestedAtMarket(OrderKey key, Side side, long open) =>
        send(key.Account, Of(ReportKind.Rested, key, side, price: null, open, open));

    public void StopModified(OrderKey key, Side side, long? price, long open) =>
        send(key.Account, Of(ReportKind.Modified, key, side, price, open, open));

    public void Cancelled(OrderKey key, Side side, long? price, long open) =>
        send(key.Account, Of(ReportKind.Cancelled, key, side, price, open, 0));

    public void Modified(OrderKey key, Side side, long price, long open) =>
        send(key.Account, Of(ReportKind.Modified, key, side, price, open, open));

    public void Waiting(OrderKey key, Side side, long? price, long open) =>
        send(key.Account, Of(ReportKind.Waiting, key, side, price, open, open));

    public void Triggered(OrderKey key, Side side, long? price, long open) =>
        send(key.Account, Of(ReportKind.Triggered, key, side, price, open, open));

    public void Removed(OrderKey key, Side side, long? price, long quantity, Reason reason) =>
        send(key.Account, Of(ReportKind.Removed, key, side, price, quantity, 0) with { Reason = reason });

    public void Traded(in Trade trade) => Send(trade, isAuction: false);

    public void TradedInAuction(in Trade trade, long? buyLimit) => Send(trade, isAuction: true);

    private void Send(in Trade trade, bool isAuction)
    {
        var (resting, incoming, side, execution, price, quantity, restingOpen, incomingOpen) = trade;
        var isOwn = resting.Account == incoming.Account;
        send(incoming.Account, Of(ReportKind.Traded, incoming, side, price, quantity, incomingOpen) with
        {
            ExecutionId = execution,
            IsAuction = isAuction,
            IncomingId = incoming.Id,
            RestingId = isOwn ? resting.Id : null,
        });
        if (isOwn)
            return;
        var other = side == Side.Buy ? Side.Sell : Side.Buy;
        send(resting.Account, Of(ReportKind.Traded, resting, other, price, quantity, restingOpen) with
        {
            ExecutionId = execution,
            IsAuction = isAuction,
            RestingId = resting.Id,
        });
    }

    private Report Of(ReportKind kind, OrderKey key, Side side, long? price, long quantity, long open) => new()
    {
        Kind = kind,
        Account = "",
        Symbol = name,
        OrderId = key.Id,
        Side = side,
        Price = price,
        Quantity = quantity,
        Open = open,
    };
}
