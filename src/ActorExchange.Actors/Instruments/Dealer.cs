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

    // Parts are counted across batches. Most batches are one part.
    private long part, firstPart;
    private int expiries;

    /// <summary>Adds the instrument that has the next number.</summary>
    public void Add(Listing listing) => seats.Add() = new Seat { Listing = listing };

    /// <param name="batch">The steps.</param>
    /// <param name="output">The same for each part of a batch.</param>
    /// <param name="funds">What the ledger says, if the batch has been through it.</param>
    public void Deal(ResolvedBatch batch, RoutedBatch output, FundedBatch? funds = null)
    {
        var steps = batch.Steps.Span;
        var (from, to) = funds?.Part ?? (0, steps.Length);
        if (from == 0)
            Begin(batch, output, funds);
        output.BeginPart();
        var now = ++part;
        var commands = batch.Sequenced.Input.Commands;
        var sliceOfStep = output.SliceOfStep.Resize(steps.Length);
        var allowances = funds is null ? [] : funds.Allowances.Span;
        for (var index = from; index < to; index++)
        {
            ref readonly var step = ref steps[index];
            if (!step.HasInstrument)
                continue;
            ref var seat = ref seats[step.Instrument.Value];
            if (seat.Part != now)
                Open(ref seat, step.Instrument, output);
            sliceOfStep[index] = seat.SliceIndex;
            if (!allowances.IsEmpty && allowances[0].Step == index)
            {
                AddErrand(step, output[seat.SliceIndex], allowances[0].Units);
                allowances = allowances[1..];
            }
            else if (step.Kind > StepKind.Modify || !TryAddPlain(step, commands[step.Command], seat))
            {
                AddErrand(step, output[seat.SliceIndex], allowance: null);
            }
        }
    }

    private void Begin(ResolvedBatch batch, RoutedBatch output, FundedBatch? funds)
    {
        if (batch.Rules != rules)
            Apply(rules = batch.Rules);
        output.Begin(batch, funds);
        (firstPart, expiries) = (part + 1, 0);
    }

    private void Open(ref Seat seat, InstrumentNumber instrument, RoutedBatch output)
    {
        if (seat.Part < firstPart)
            (seat.SliceIndex, seat.Work) = (output.SliceCount, output.AddSlice(instrument, seat.Listing).Work);
        seat.Part = part;
        output[seat.SliceIndex].BeginPart();
        output.Due.Add(output[seat.SliceIndex]);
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

    private void AddErrand(in Step step, Slice slice, long? allowance)
    {
        var batch = slice.Batch.Resolved;
        var time = step.Kind == StepKind.Expire ? batch.ExpiryTimes[expiries++] : batch.Sequenced.Time;
        slice.Work.Add() = new Work(WorkKind.Errand, step.Slot, default);
        slice.Errands.Add() = new Errand(step.Kind, step.Command, time, allowance, step.Reason);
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

        // The last part that had a step for the instrument, and its slice in that batch.
        public long Part;
        public int SliceIndex;
        public StructList<Work> Work;
    }
}
