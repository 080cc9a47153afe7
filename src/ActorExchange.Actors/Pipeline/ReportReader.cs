using System.Runtime.CompilerServices;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching.Storage;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// Walks a batch's steps, and takes each one's events from its slice. So the order is that of the commands however the
/// instruments overtook each other, and nothing is copied to make it so. A batch has one reader at a time.
/// </summary>
internal ref struct ReportReader
{
    private readonly RoutedBatch batch;
    private readonly ReadOnlySpan<Step> steps;
    private readonly ReadOnlySpan<int> sliceOfStep;
    private readonly ReadOnlySpan<Command> commands;

    private readonly Span<Cursor> cursors;
    private ref Cursor cursor;
    private ref readonly Event current;
    private int nextStep, transfersRead;
    private bool hasMoreOfStep;

    public ReportReader(RoutedBatch batch)
    {
        this.batch = batch;
        steps = batch.Resolved.Steps.Span;
        sliceOfStep = batch.SliceOfStep.Span;
        commands = batch.Input.Commands;
        cursors = batch.Cursors.Resize(batch.SliceCount);
        for (var i = 0; i < batch.SliceCount; i++)
            cursors[i] = new Cursor(batch[i]);
        current = ref batch.Answer;
    }

    /// <summary>The index of the command that caused the report, or <see cref="Step.NoCommand"/>.</summary>
    public int Command { get; private set; }

    /// <summary>How many whole reports it has given.</summary>
    public int Count { get; private set; }

    public readonly ref readonly Event Current => ref current;

    /// <summary>For an event that is a trade.</summary>
    public readonly ref readonly TradeParts Trade
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref readonly var trade = ref cursor.Trades[cursor.TradesRead - 1];
            Cache.PrefetchBeyond(trade);
            return ref trade;
        }
    }

    /// <summary>For an event that is no answer.</summary>
    public readonly Listing Listing => cursor.Listing;

    /// <param name="lastCommand">Stops before the reports of any later command.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext(int lastCommand = int.MaxValue)
    {
        do
        {
            if (!hasMoreOfStep)
            {
                if ((uint)nextStep >= (uint)steps.Length || steps[nextStep].Command > lastCommand)
                    return false;
                ref readonly var step = ref steps[nextStep++];
                Command = step.Command;
                if (!step.HasInstrument)
                {
                    MoveToAnswer(step);
                    continue;
                }
                cursor = ref cursors[sliceOfStep[nextStep - 1]];
            }
            current = ref cursor.Events[cursor.EventsRead++];
            Cache.PrefetchBeyond(current);
            cursor.TradesRead += (int)(current.Traits & EventTraits.IsTrade);
            cursor.DetailsRead += (int)(current.Traits & EventTraits.HasDetails) >> 1;
            hasMoreOfStep = (current.Traits & EventTraits.EndsWork) == 0;
        }
        while (current.Kind == Event.Nothing);
        return true;
    }

    /// <summary>Passes over the reports of every earlier command.</summary>
    public void SkipTo(int command)
    {
        while (MoveNext(command - 1))
        {
        }
    }

    /// <summary>The whole report, with its symbol, its time and exact decimals.</summary>
    public readonly void Unpack(out PackedReport report)
    {
        var (traits, time) = (current.Traits, batch.Sequenced.Time);
        if ((traits & (EventTraits.HasDetails | EventTraits.IsAnswer)) != 0)
        {
            report = (traits & EventTraits.HasDetails) != 0
                ? cursor.Details[cursor.DetailsRead - 1]
                : Answers.To(batch.Input.Unpack(Command), current.Reason, time);
            return;
        }

        var spec = Listing.Spec;
        report = default;
        (report.Kind, report.Reason, report.Side) = (current.Kind, current.Reason, current.Side);
        (report.Time, report.Account, report.Id) = (time, current.Account, current.Id);
        report.Symbol = Listing.Symbol;
        report.Price = (traits & EventTraits.HasPrice) != 0 ? spec.PriceOut(current.Ticks) : default;
        report.Quantity = spec.QuantityOut(current.Quantity);
        report.Open = (traits & EventTraits.IsOpen) != 0 ? report.Quantity : new Amount(0);
        if ((traits & EventTraits.IsTrade) == 0)
            return;
        ref readonly var trade = ref Trade;
        (report.IncomingAccount, report.IncomingId) = trade.Incoming;
        report.Open = spec.QuantityOut(trade.RestingOpen);
        report.IncomingOpen = spec.QuantityOut(trade.IncomingOpen);
        (report.ExecutionId, report.IsAuction) = (trade.ExecutionId, (traits & EventTraits.IsAuction) != 0);
        if (spec.Funding is not { } funding)
            return;
        var (maker, taker) = funding.FeesOf(current.Side, current.Ticks, current.Quantity, report.IsAuction);
        var (makers, takers) =
            (funding.AssetOfMakerFee(current.Side, report.IsAuction), funding.ReceivedBy(current.Side));
        report.Fee = new PackedFee(makers.AmountOf(maker), makers.Name);
        report.IncomingFee = new PackedFee(takers.AmountOf(taker), takers.Name);
    }

    /// <summary>Moves on, and gives the whole report.</summary>
    public bool TryRead(out PackedReport report, int lastCommand = int.MaxValue)
    {
        Unsafe.SkipInit(out report);
        if (!MoveNext(lastCommand))
            return false;
        Unpack(out report);
        Count++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveToAnswer(in Step step)
    {
        ref readonly var command = ref commands[step.Command];
        ref var answer = ref batch.Answer;
        answer.Reason = step.Kind == StepKind.Transfer ? batch.Funds!.TransferAnswers[transfersRead++] : step.Reason;
        answer.Kind = step.Kind == StepKind.Balances ? Event.Nothing : Answers.KindOf(command.Kind, answer.Reason);
        (answer.Account, answer.Id, answer.Traits) = (command.Account, command.Id, EventTraits.IsAnswer);
        current = ref answer;
    }

    /// <summary>All that reading a slice needs. Among many symbols, each further hop is a cache miss.</summary>
    internal struct Cursor
    {
        public readonly Listing Listing;
        public readonly Event[] Events;
        public readonly TradeParts[] Trades;
        public readonly StructList<PackedReport> Details;
        public int EventsRead, TradesRead, DetailsRead;

        public Cursor(Slice slice)
        {
            var results = slice.Results;
            (Listing, Details) = (slice.Listing, results.Details);
            (Events, Trades) = (results.Events.Items, results.Trades.Items);
            Cache.PrefetchStart(Events);
            Cache.PrefetchStart(Trades);
        }
    }
}
