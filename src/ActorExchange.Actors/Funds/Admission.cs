using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Funds;

/// <summary>
/// Reserves what each step may need, before the instruments see it. Whatever is not yet settled can only add to what
/// is available, so a step that fits now fits in the end. One that does not fit needs the exact balance.
/// </summary>
internal sealed class Admission(Ledger ledger)
{
    // Reserving this much can never succeed, so it stands for "all that there is".
    private const long Unknown = long.MaxValue;

    private readonly Cashier cashier = new(ledger);

    /// <summary>Admits steps from an index, and returns the first that has to wait, or else their count.</summary>
    public int Admit(FundedBatch batch, int from)
    {
        var steps = batch.Resolved.Steps.Span;
        var hasQuotas = ledger.Quotas.AreInUse;
        for (var index = from; index < steps.Length; index++)
        {
            ref readonly var step = ref steps[index];
            var isAdmitted = !step.HasInstrument ? step.Kind != StepKind.Transfer || TryTransfer(step, batch)
                : hasQuotas ? TryAdmitAndCount(step, index, batch)
                : TryAdmit(step, index, batch);
            if (!isAdmitted)
                return index;
        }
        return steps.Length;
    }

    public static bool MayMoveMoney(StepKind kind) =>
        kind is <= StepKind.ChangePhase or StepKind.CancelIfOpen or StepKind.RemoveIfOpen or StepKind.Expire
            or StepKind.Relist;

    /// <summary>What the order will hold if the book accepts it, or 0 if the book surely will not.</summary>
    private static long HoldOf(in Command order, Side side, Market market, CommandBatch input, int index)
    {
        var (ticks, quantity) = (market.Spec.PriceIn(order.Price), market.Spec.QuantityIn(order.Quantity));
        var isMarket = !order.Price.IsPresent;
        if (quantity <= 0 || (ticks <= 0 && !isMarket))
            return 0;
        if (!isMarket || side == Side.Sell)
            return market.Funding.HoldOf(side, ticks, quantity);

        // A market buy keeps its amount to spend. But moving its stop may trigger it, so this is not for nothing.
        if (order.Kind == CommandKind.Modify)
            return 1;
        var whole = input.Unpack(index);
        return whole.Spend.IsPresent ? Math.Max(0, market.Quote.Asset.UnitsOf(whole.Spend))
            : whole.Stop.IsPresent || whole.Trail.IsPresent ? 0
            : Unknown;
    }

    private bool TryAdmit(in Step step, int index, FundedBatch batch)
    {
        if (ledger.MarketOf(step.Instrument) is not { } market)
            return true;
        if (step.Kind is StepKind.Place or StepKind.Modify)
            return TryReserve(step, index, market, batch);
        ledger.UnsettledMoves += MayMoveMoney(step.Kind) ? 1 : 0;
        return true;
    }

    private bool TryAdmitAndCount(in Step step, int index, FundedBatch batch)
    {
        var (quotas, input) = (ledger.Quotas, batch.Resolved.Sequenced.Input);
        if (step.Kind == StepKind.Place && quotas.SeemsFull(input.Commands[step.Command].Account))
        {
            if (!quotas.AreExact)
                return false;
            batch.Allowances.Add() = new Allowance(index, Allowance.NoOrder);
            if (ledger.MarketOf(step.Instrument) is not null)
                Reserve(default);
            return true;
        }
        if (!TryAdmit(step, index, batch))
            return false;
        quotas.Admit(step, batch);
        return true;
    }

    private bool TryTransfer(in Step step, FundedBatch batch)
    {
        ref readonly var command = ref batch.Resolved.Sequenced.Input.DetailsAt(step.Command);
        if (cashier.TryAdmit(command, out var reserved) is not { } answer)
            return false;
        batch.TransferAnswers.Add(answer);
        Reserve(reserved);
        return true;
    }

    private bool TryReserve(in Step step, int index, Market market, FundedBatch batch)
    {
        var input = batch.Resolved.Sequenced.Input;
        ref readonly var command = ref input.Commands[step.Command];
        var isModify = step.Kind == StepKind.Modify;
        var side = isModify ? market.SideAt(step.Slot) : market.SideAt(step.Slot) = command.Side;
        var wallet = ledger.Wallets[command.Account];
        var holding = wallet.Find(market.PaidBy(side));
        var spendable = holding is null ? 0 : Math.Max(0, holding.AtLeast + holding.Credit);

        // A modify reserves its whole new hold, since fills that are not yet settled may have used up the old one.
        var hold = HoldOf(command, side, market, input, step.Command);
        if (hold > spendable && !ledger.IsExact(wallet))
            return false;
        if (hold > spendable || hold == 0)
            batch.Allowances.Add() = new Allowance(index, hold == 0 ? 0 : spendable);

        // What is sure to be rejected holds up nobody, so a flood of it costs one wait.
        var takesAll = isModify || (spendable > 0 && hold == Unknown && !command.Price.IsPresent && side == Side.Buy);
        if (holding is null || hold == 0 || (hold > spendable && !takesAll))
        {
            Reserve(default);
            return true;
        }
        Reserve(new Reservation(holding, Math.Min(hold, spendable)));
        wallet.Stakes++;
        ledger.UnsettledMoves++;
        return true;
    }

    private void Reserve(Reservation reservation)
    {
        reservation.Holding?.Reserved += reservation.Units;
        ledger.Reservations.Enqueue(reservation);
    }
}
