using System.Runtime.CompilerServices;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Matching.Rules;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

/// <summary>One symbol's order book in the pipeline's terms: work goes in, and events come out.</summary>
internal sealed class InstrumentBook
{
    private const int PrefetchDistance = 6;

    private readonly BookReporter reporter = new();
    private Book book;

    public InstrumentBook(Listing listing) => (Listing, book) = (listing, BookFor(listing.Spec));

    public Listing Listing { get; private set; }

    public int OpenOrders => book.View.Count;

    public IEnumerable<OpenOrder> Orders => book.View.Orders();

    private InstrumentSpec Spec => Listing.Spec;

    /// <param name="state">What <see cref="BookState.Save"/> wrote, after the symbol.</param>
    /// <param name="seat">Gives each order its slot.</param>
    public void Load(ref ByteReader state, Func<Order, int> seat) =>
        BookState.Load(ref state, Listing, book, reporter.Trades, reporter.Day, seat);

    public void Execute(Slice slice)
    {
        var watched = slice.Batch.Sequenced.Watched;
        var isWatched = watched?.Symbols.Contains(Listing.Symbol) == true;
        reporter.Begin(slice, isWatched);
        book.DepthListener = isWatched ? reporter : null;
        reporter.Feed =
            watched?.ByOrder.Contains(Listing.Symbol) == true ? reporter.Feed ?? new(reporter, book.View) : null;
        var (errands, prefetched) = (slice.Done.Errands, 0);
        var run = slice.Work.Span[slice.Done.Work..];
        for (var at = 0; at < run.Length; at++)
        {
            for (; prefetched < Math.Min(at + PrefetchDistance, run.Length); prefetched++)
                book.Prefetch(run[prefetched].Slot);
            ref readonly var work = ref run[at];
            var eventsBefore = reporter.EventCount;
            if (work.Kind <= WorkKind.Sell)
                Place(work);
            else if (work.Kind == WorkKind.Cancel)
                Cancel(work.Slot, work.Key);
            else if (work.Kind == WorkKind.Modify)
                Modify(work);
            else
                Run(slice.Errands[errands++], work.Slot, slice);
            if (isWatched && book.Phase == TradingPhase.Call && IsLastChange(run[at..], slice, errands))
                reporter.PublishIfChanged(book.FindCrossing());
            reporter.EndWork(eventsBefore);
        }
    }

    // The auction is worked out once for a run of commands. It must be before any query, whose rows are its alone.
    private static bool IsLastChange(ReadOnlySpan<Work> run, Slice slice, int nextErrand) =>
        !IsQuery(run[0], slice, nextErrand - 1) && (run.Length == 1 || IsQuery(run[1], slice, nextErrand));

    private static bool IsQuery(in Work work, Slice slice, int errand) =>
        work.Kind == WorkKind.Errand && slice.Errands[errand].Kind is StepKind.Query or StepKind.DescribeIfOpen;

    private Book BookFor(InstrumentSpec spec) => new(reporter, spec.Limits, spec.Lot.Units)
    {
        CollarPercent = spec.Day.Collar,
        HasClose = spec.Day.Schedule is not null,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(in Work order)
    {
        var rejection = book.Submit(new Order(order.Key, (Side)order.Kind, order.Ticks, order.Quantity), order.Slot);
        if (rejection != Reason.None)
            Reject(order, rejection);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Cancel(int slot, OrderKey key)
    {
        if (!book.Cancel(slot))
            reporter.RejectCancel(key);
    }

    private void Modify(in Work change)
    {
        if (Modify(change.Slot, change.Ticks, change.Quantity, stop: null) is not Reason.None and var rejection)
            Reject(change, rejection);
    }

    private Reason Modify(int slot, long? ticks, long quantity, long? stop)
    {
        if (Spec.Funding is not null && book.View.TryGetOrder(slot, out var old))
            reporter.Replacing(old.Order);
        return stop is null
            ? book.Modify(slot, ticks ?? Amount.OffStep, quantity)
            : book.ModifyStop(slot, ticks, quantity, stop.Value);
    }

    private void Run(Errand errand, int slot, Slice slice)
    {
        // The registry puts the expiries first, so for any later errand this only says what is already too late.
        var input = slice.Batch.Input;
        if (errand.Kind is not (StepKind.ApplyRules or StepKind.Save))
            book.AdvanceTo(errand.Time);
        switch (errand.Kind)
        {
            case StepKind.Place when input.Commands[errand.Command].HasDetails:
                Place(input.DetailsAt(errand.Command), slot, errand.Allowance);
                break;
            case StepKind.Place:
                Place(input.Unpack(errand.Command), slot, errand.Allowance);
                break;
            case StepKind.Modify:
                Modify(input.Unpack(errand.Command), slot, errand.Allowance);
                break;
            case StepKind.Cancel:
                Cancel(slot, input.Commands[errand.Command].Key);
                break;
            case StepKind.CancelAll:
                var before = reporter.EventCount;
                book.CancelAll(input.Commands[errand.Command].Account);
                reporter.FinishCancelled(before);
                break;
            case StepKind.ChangePhase:
                reporter.Day.Run(input.Unpack(errand.Command), book, errand.Time);
                break;
            case StepKind.Query:
                Answer(input.QueryAt(errand.Command));
                break;
            case StepKind.CancelIfOpen:
                book.Cancel(slot);
                break;
            case StepKind.RemoveIfOpen:
                book.Remove(slot, errand.Reason);
                break;
            case StepKind.DescribeIfOpen when book.View.TryGetOrder(slot, out var order):
                reporter.Describe(order);
                break;
            case StepKind.Relist:
                Relist(slice.Batch.Resolved.NextRules);
                reporter.Day.Apply(Spec.Day, book);
                break;
            case StepKind.ApplyRules:
                Apply(slice.Batch.Resolved.Rules, slice.Listing);
                reporter.Day.Apply(Spec.Day, book);
                break;
            case StepKind.Save:
                Save(slice.Batch.Sequenced.Snapshot!, slice.Instrument);
                break;
        }
    }

    private void Place(in PackedCommand command, int slot, long? allowance)
    {
        var order = Spec.OrderIn(command);
        if (allowance == Allowance.NoOrder)
            reporter.Answer(command, Reason.OpenOrders);
        else if (allowance is { } most && new FundsCheck(Spec, book, most).Refuses(ref order, command, out var refusal))
            reporter.Answer(command, refusal.Reason, refusal.Fault);
        else if (book.Submit(order, slot) is not Reason.None and var rejection)
            Reject(command, slot, rejection);
    }

    private void Modify(in PackedCommand command, int slot, long? allowance)
    {
        var change = Spec.OrderIn(command);
        if (command.IfOpen.IsPresent && IsOutdated(command, slot))
            Reject(command, slot, Reason.Quantity);
        else if (allowance is { } most && new FundsCheck(Spec, book, most).Refuses(slot, change, out var why))
            reporter.Answer(command, Reason.Funds, why);
        else if (Modify(slot, change.Price, change.Quantity, change.Stop) is not Reason.None and var rejection)
            Reject(command, slot, rejection);
    }

    private bool IsOutdated(in PackedCommand modify, int slot) =>
        book.View.TryGetOrder(slot, out var open) && open.Order.Quantity != Spec.QuantityIn(modify.IfOpen);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Reject(in Work work, Reason rejection)
    {
        var isModify = work.Kind == WorkKind.Modify;
        var command = Spec.OrderOut(new(work.Key, isModify ? default : (Side)work.Kind, work.Ticks, work.Quantity));
        Reject(isModify ? command with { Kind = CommandKind.Modify } : command, work.Slot, rejection);
    }

    private void Reject(in PackedCommand command, int slot, Reason rejection) =>
        reporter.Answer(command, rejection, new Diagnosis(Spec, book.View).Of(command, slot, rejection));

    private void Answer(Query query)
    {
        if (query.Trial is not { } trial)
            new BookQueries(book, reporter).Answer(query);
        else if (new Refit(book, Spec, trial, BookFor).Misfits is [var slot, ..])
            reporter.Describe(OrderAt(slot));
    }

    private void Save(SnapshotParts snapshot, InstrumentNumber number)
    {
        snapshot.Instruments[number.Value] = BookState.Save(Listing, book, reporter.Trades, reporter.Day);
        if (!reporter.Day.IsPlain(book))
            snapshot.HasPhases = true;
    }

    private OpenOrder OrderAt(int slot) =>
        book.View.TryGetOrder(slot, out var order) ? order : throw new InvalidOperationException("the slot is empty");

    // The operator's desk has tried the change, so only an order that came in since then can be a misfit of one.
    private void Relist(TradingRules rules)
    {
        var listing = new Listing(Listing.Symbol, rules.For(Listing.Symbol));
        var refit = new Refit(book, Spec, listing.Spec, BookFor, isClosed: !rules.Allows(Listing.Symbol));
        foreach (var slot in refit.Misfits)
            book.Remove(slot, Reason.Delisted);
        (Listing, book) = (listing, refit.Book);
        reporter.Use(listing.Spec);
        if (!rules.Allows(Listing.Symbol) && book.Phase == TradingPhase.Call)
            reporter.Day.Uncross(book);
    }

    // At a start nobody is there to be asked, so whatever would remove an order is refused.
    private void Apply(TradingRules rules, Listing listing)
    {
        if (OpenOrders > 0 && !rules.Allows(Listing.Symbol))
        {
            throw new SettingsException(
                $"{Listing.Symbol} is no longer listed, but has open orders ({OpenOrders}):"
                + " cancel them under the old settings first");
        }
        if (listing.Spec == Spec)
            return;
        if (OpenOrders > 0 && !Funding.HaveSameAssets(Spec.Funding, listing.Spec.Funding))
        {
            throw new SettingsException(
                $"the base or quote of {Listing.Symbol} has changed, but it has open orders ({OpenOrders}):"
                + " cancel them under the old settings first");
        }
        var refit = new Refit(book, Spec, listing.Spec, BookFor);
        if (refit.Misfits is [var slot, ..])
            throw BookState.Conflict(Listing.Symbol, Spec.OrderOut(OrderAt(slot).Order));
        (Listing, book) = (listing, refit.Book);
    }
}
