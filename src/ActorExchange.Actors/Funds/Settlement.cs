using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using Command = ActorExchange.Actors.Pipeline.Command;

namespace ActorExchange.Actors.Funds;

/// <summary>Follows the steps in order, once their instruments have run, and so has the exact balances.</summary>
internal sealed class Settlement(Ledger ledger)
{
    private readonly Clearing clearing = new(ledger);

    // How far each slice of the batch in hand has been read.
    private readonly StructList<(int Events, int Trades)> places = new();

    /// <summary>Settles the part that the instruments have just run.</summary>
    public void Settle(RoutedBatch batch, FundedBatch funds)
    {
        if (ledger.Quotas.AreInUse)
            ledger.Quotas.Settle(batch, funds);
        if (funds.Part.From == 0)
            places.Clear();
        while (places.Count < batch.SliceCount)
            places.Add() = default;
        var steps = batch.Resolved.Steps.Span;
        for (var index = funds.Part.From; index < funds.Part.To; index++)
        {
            ref readonly var step = ref steps[index];
            if (step.Kind == StepKind.Transfer)
                SettleTransfer(batch.Input.DetailsAt(step.Command));
            else if (step.Kind == StepKind.Balances)
                funds.Balances[step.Command] = BalancesOf(batch.Input.QueryAt(step.Command).Holder!);
            else if (step.HasInstrument && ledger.MarketOf(step.Instrument) is { } market)
                Settle(step, market, batch, batch.SliceOfStep[index]);
        }
        if (funds.Part.To == steps.Length)
            clearing.TakeChanges(funds.Changes);
    }

    private Balance[] BalancesOf(string holder) =>
    [
        .. (ledger.Wallets.Find(holder)?.ByName ?? []).Select(holding => holding.Row)
            .Where(row => !row.IsEmpty).Select(row => row.ToBalance()),
    ];

    private Reservation Release()
    {
        var reservation = ledger.Reservations.Dequeue();
        reservation.Holding?.Reserved -= reservation.Units;
        return reservation;
    }

    private void SettleTransfer(in PackedCommand command)
    {
        if (Release() is not ({ } holding, var units))
            return;
        clearing.Change(holding, -units, held: 0);
        if (command.Kind == CommandKind.Credit)
            holding.SettledCredit = holding.Supply.Asset.UnitsOf(command.Quantity);
    }

    private void Settle(in Step step, Market market, RoutedBatch batch, int slice)
    {
        var results = batch[slice].Results;
        ref var place = ref places[slice];
        var mayMove = step.Kind is StepKind.Place or StepKind.Modify
            ? Begin(step, market, batch.Input.Commands[step.Command], results.Events[place.Events])
            : Admission.MayMoveMoney(step.Kind);
        for (var isLast = false; !isLast; place.Events++)
        {
            ref readonly var happened = ref results.Events[place.Events];
            isLast = (happened.Traits & EventTraits.EndsWork) != 0;
            if ((happened.Traits & EventTraits.IsTrade) != 0)
                clearing.Trade(market, happened, results.Trades[place.Trades++]);
            else if (mayMove)
                clearing.Follow(market, happened);
        }
        ledger.UnsettledMoves -= mayMove ? 1 : 0;
    }

    /// <summary>False if nothing was reserved, as the step could not move any money.</summary>
    private bool Begin(in Step step, Market market, in Command command, in Event first)
    {
        if (Release() is not ({ } holding, var units))
            return false;
        if (step.Kind == StepKind.Modify || first.Kind == ReportKind.Rejected)
            ledger.Wallets[command.Account].Stakes--;
        else
            clearing.Enter(command.Key, command.Side, market.Spec.PriceIn(command.Price), holding, units);
        return true;
    }
}
