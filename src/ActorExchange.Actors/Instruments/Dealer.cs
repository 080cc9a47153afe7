using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

/// <summary>Deals a batch's steps into one run of work for each instrument, with decimals turned into ticks.</summary>
internal sealed class Dealer
{
    private readonly StructList<Seat> seats = new();
    private TradingRules? rules;

    /// <summary>Adds the instrument that has the next number.</summary>
    public void Add(Listing listing) => seats.Add() = new Seat { Listing = listing };

    public void Deal(ResolvedBatch batch, RoutedBatch output)
    {
        if (batch.Rules != rules)
            Apply(rules = batch.Rules);
        output.Begin(batch);
        var (number, expiries) = (batch.Sequenced.Turn.Number, 0);
        var commands = batch.Sequenced.Input.Commands;
        var steps = batch.Steps.Span;
        var sliceOfStep = output.SliceOfStep.Resize(steps.Length);
        for (var index = 0; index < steps.Length; index++)
        {
            ref readonly var step = ref steps[index];
            if (step.Kind == StepKind.Answer)
                continue;
            ref var seat = ref seats[step.Instrument.Value];
            if (seat.Batch != number)
                Open(ref seat, step.Instrument, output);
            sliceOfStep[index] = seat.SliceIndex;
            if (step.Kind > StepKind.Modify || !TryAddPlain(step, commands[step.Command], seat))
                AddErrand(step, output[seat.SliceIndex], ref expiries);
        }
    }

    private static void Open(ref Seat seat, InstrumentNumber instrument, RoutedBatch output)
    {
        (seat.Batch, seat.SliceIndex) = (output.Sequenced.Turn.Number, output.SliceCount);
        seat.Work = output.AddSlice(instrument, seat.Listing).Work;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryAddPlain(in Step step, in Command command, in Seat seat)
    {
        if (command.HasDetails)
            return false;
        if (step.Kind == StepKind.Cancel)
        {
            seat.Work.Add() = new Work(WorkKind.Cancel, step.Slot, command.Key);
            return true;
        }

        // What is off its step goes as an errand, since the rejection quotes it. So does a market order.
        var spec = seat.Listing.Spec;
        var (ticks, quantity) = (spec.PriceIn(command.Price), spec.QuantityIn(command.Quantity));
        if (ticks == Amount.OffStep || quantity == Amount.OffStep)
            return false;
        var kind = step.Kind == StepKind.Place ? (WorkKind)command.Side : WorkKind.Modify;
        seat.Work.Add() = new Work(kind, step.Slot, command.Key, ticks, quantity);
        return true;
    }

    private static void AddErrand(in Step step, Slice slice, ref int expiries)
    {
        var batch = slice.Batch.Resolved;
        var time = step.Kind == StepKind.Expire ? batch.ExpiryTimes[expiries++] : batch.Sequenced.Time;
        slice.Work.Add() = new Work(WorkKind.Errand, step.Slot, default);
        slice.Errands.Add() = new Errand(step.Kind, step.Command, time);
    }

    private void Apply(TradingRules changed)
    {
        foreach (ref var seat in seats.Span)
        {
            if (changed.For(seat.Listing.Symbol) is var spec && spec != seat.Listing.Spec)
                seat.Listing = new Listing(seat.Listing.Symbol, spec);
        }
    }

    private struct Seat
    {
        public Listing Listing;

        // The last batch that had a step for the instrument, and its slice there.
        public long Batch;
        public int SliceIndex;
        public StructList<Work> Work;
    }
}
