using System.Runtime.InteropServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Funds;

/// <summary>What each event in a funded book does to the balances.</summary>
internal sealed class Clearing(Ledger ledger)
{
    private const long NoLimit = Amount.OffStep;

    private readonly List<Holding> changed = [];

    // Of the incoming order, which holds at its limit but trades at the resting order's price.
    private long incomingLimit;
    private long replacedHold;

    public void Enter(OrderKey key, Side side, long limit, Holding holding, long hold)
    {
        Change(holding, -hold, hold);
        incomingLimit = limit;
        if (limit == NoLimit && side == Side.Buy)
            ledger.Budgets.Add(key, hold);
    }

    /// <summary>For any event but a trade.</summary>
    public void Follow(Market market, in Event order)
    {
        switch (order.Kind)
        {
            case ReportKind.Cancelled or ReportKind.Removed:
                var isMarketBuy = order.Side == Side.Buy && (order.Traits & EventTraits.HasPrice) == 0;
                Hold(market, order, -(isMarketBuy ? TakeBudget(new(order.Account, order.Id)) : HoldOf(market, order)));
                ledger.Wallets[order.Account].Stakes--;
                break;
            case Event.Nothing when (order.Traits & EventTraits.IsReplaced) != 0:
                replacedHold = HoldOf(market, order);
                break;
            case ReportKind.Modified:
                Hold(market, order, HoldOf(market, order) - replacedHold);
                incomingLimit = order.Ticks;
                break;
            case ReportKind.Triggered:
            case Event.Nothing when (order.Traits & EventTraits.IsAuction) != 0:
                incomingLimit = (order.Traits & EventTraits.HasPrice) != 0 ? order.Ticks : NoLimit;
                break;
        }
    }

    public void Trade(Market market, in Event trade, in TradeParts parts)
    {
        var (funding, takerBuys) = (market.Funding, trade.Side == Side.Buy);
        var (maker, taker) = (ledger.Wallets[trade.Account], ledger.Wallets[parts.Incoming.Account]);
        var (buyer, seller) = takerBuys ? (taker, maker) : (maker, taker);
        var (goods, cost) = (funding.InBase(trade.Quantity), funding.InQuote(trade.Ticks, trade.Quantity));
        var released = !takerBuys ? cost
            : incomingLimit == NoLimit ? SpendBudget(parts, cost)
            : funding.InQuote(incomingLimit, trade.Quantity);
        Change(buyer.Of(market.Quote), released - cost, -released);
        Change(seller.Of(market.Quote), cost, held: 0);
        Change(seller.Of(market.Base), available: 0, -goods);
        Change(buyer.Of(market.Base), goods, held: 0);

        var isAuction = (trade.Traits & EventTraits.IsAuction) != 0;
        var (makerFee, takerFee) = funding.FeesOf(trade.Side, trade.Ticks, trade.Quantity, isAuction);
        var (toTaker, toMaker) = takerBuys ? (market.Base, market.Quote) : (market.Quote, market.Base);
        Charge(taker, toTaker, takerFee);
        Charge(maker, makerFee < 0 ? toTaker : toMaker, makerFee);
        maker.Stakes -= parts.RestingOpen == 0 ? 1 : 0;
        taker.Stakes -= parts.IncomingOpen == 0 ? 1 : 0;
    }

    public void Change(Holding holding, long available, long held)
    {
        holding.Available += available;
        holding.Held += held;
        if (!holding.HasChanged)
            changed.Add(holding);
        holding.HasChanged = true;
    }

    public void TakeChanges(StructList<BalanceRow> rows)
    {
        foreach (var holding in changed)
            (rows.Add(), holding.HasChanged) = (holding.Row, false);
        changed.Clear();
    }

    private static long HoldOf(Market market, in Event order) =>
        market.Funding.HoldOf(order.Side, order.Ticks, order.Quantity);

    private void Hold(Market market, in Event order, long more) =>
        Change(ledger.Wallets[order.Account].Of(market.PaidBy(order.Side)), -more, more);

    private long TakeBudget(OrderKey key) =>
        ledger.Budgets.Remove(key, out var rest) ? rest : throw new InvalidOperationException("a buy has no budget");

    /// <summary>Returns what the buy no longer holds: the cost, and after its last fill all the rest too.</summary>
    private long SpendBudget(in TradeParts buy, long cost)
    {
        if (buy.IncomingOpen == 0)
            return TakeBudget(buy.Incoming);
        CollectionsMarshal.GetValueRefOrNullRef(ledger.Budgets, buy.Incoming) -= cost;
        return cost;
    }

    private void Charge(Wallet payer, Supply supply, long fee)
    {
        if (fee == 0)
            return;
        Change(payer.Of(supply), -fee, held: 0);
        Change(ledger.Wallets.Fees.Of(supply), fee, held: 0);
    }
}
