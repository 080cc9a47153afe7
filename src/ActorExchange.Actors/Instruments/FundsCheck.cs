using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Matching.Rules;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

/// <summary>
/// Holds a command to the ledger's allowance. This is the instrument's job because funds are checked last, so it
/// refuses only what the book would accept.
/// </summary>
internal readonly struct FundsCheck(InstrumentSpec spec, Book book, long allowance)
{
    private Funding Funding => spec.Funding!;

    /// <summary>A market buy that has no cap of its own gets the allowance as one.</summary>
    public bool Refuses(ref Order order, in PackedCommand command, out (Reason Reason, Fault Fault) refusal)
    {
        refusal = default;
        if (book.Check(order) != Reason.None)
            return false;
        if (order is { IsMarketBuy: true, HasSpend: false, IsStop: false })
        {
            order = order with { Spend = Funding.SpendOf(allowance) };
            return false;
        }
        if (order is { IsMarketBuy: true, HasSpend: false })
        {
            refusal = (Reason.Options, new Fault(FaultKind.StopWithoutSpend));
            return true;
        }
        var hold = order.HasSpend ? Funding.Quote.UnitsOf(command.Spend) : HoldOf(order);
        refusal = (Reason.Funds, Shortfall(order.Side, hold));
        return hold > allowance;
    }

    /// <param name="slot">The order.</param>
    /// <param name="change">Its new limit, quantity and stop.</param>
    /// <param name="fault">What it lacks.</param>
    public bool Refuses(int slot, in Order change, out Fault fault)
    {
        fault = default;
        if (!book.View.TryGetOrder(slot, out var open) || (open.IsWaiting && change.Stop is null))
            return false;
        var modified = open.Order with { Price = change.Price, Quantity = change.Quantity, Stop = change.Stop };
        if (book.Check(modified, open.Order) != Reason.None)
            return false;
        var rise = HoldOf(modified) is < long.MaxValue and var hold ? hold - HoldOf(open.Order) : long.MaxValue;
        fault = Shortfall(modified.Side, rise);
        return rise > allowance;
    }

    private long HoldOf(in Order order) => Funding.HoldOf(order.Side, order.Price.GetValueOrDefault(), order.Quantity);

    private Fault Shortfall(Side side, long needed) => new(
        FaultKind.HoldAboveFunds,
        needed == long.MaxValue ? Amount.OutOfRange : Funding.PaidBy(side).AmountOf(needed),
        Funding.PaidBy(side).AmountOf(allowance));
}
