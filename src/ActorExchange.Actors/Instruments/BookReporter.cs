using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Matching.Rules;
using ActorExchange.Matching.Storage;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using static ActorExchange.Actors.Pipeline.EventTraits;

namespace ActorExchange.Actors.Instruments;

/// <summary>Writes what a book says as a slice's events.</summary>
internal sealed class BookReporter : IBookListener, IQueueListener
{
    private StructList<Event> events = null!;
    private SliceResults results = null!;
    private Listing listing = null!;
    private long time;
    private bool isWatched;

    // What subscribers last heard of the auction, or null if that is not known.
    private StrongBox<Crossing?>? published;

    public BookReporter() => Day = new TradingDay(this);

    public TradingDay Day { get; }

    /// <summary>Null unless someone watches the orders one by one.</summary>
    public OrderFeed? Feed { get; set; }

    public InstrumentSpec Spec => listing.Spec;

    public int EventCount => events.Count;

    public RecentTrades Trades { get; } = new();

    public void Begin(Slice slice, bool hasSubscribers)
    {
        (isWatched, published) = (hasSubscribers, hasSubscribers ? published : null);
        (results, events) = (slice.Results, slice.Results.Events);
        (listing, time) = (slice.Listing, slice.Batch.Sequenced.Time);
        if (slice.Done.Work == 0)
            results.Clear();
    }

    /// <param name="eventsBefore">The count of events when the piece of work began.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndWork(int eventsBefore)
    {
        if (events.Count == eventsBefore)
            events.Add() = default;
        events[events.Count - 1].Traits |= EndsWork;
    }

    public void Rested(OrderKey key, Side side, long price, long open) =>
        Add(ReportKind.Rested, key, side, price, open, IsOpen);

    public void RestedAtMarket(OrderKey key, Side side, long open) =>
        Add(ReportKind.Rested, key, side, null, open, IsOpen);

    public void StopModified(OrderKey key, Side side, long? price, long open) =>
        Add(ReportKind.Modified, key, side, price, open, IsOpen);

    public void PhaseChanged(TradingPhase phase)
    {
        Day.OnPhase(phase, time, listing.Spec.Day);
        published = new(null);
        if (isWatched)
            AddWhole(MarketRow(PackedReport.KindOf(phase)));
    }

    public void AnnounceCallEnd(long ends) => results.CallEnds = ends;

    public void Cancelled(OrderKey key, Side side, long? price, long open) =>
        Add(ReportKind.Cancelled, key, side, price, open, None);

    public void Modified(OrderKey key, Side side, long price, long open) =>
        Add(ReportKind.Modified, key, side, price, open, IsOpen);

    /// <summary>Tells the ledger what a resting order holds, in case the modify that follows is accepted.</summary>
    public void Replacing(in Order old) => Add(Event.Nothing, old.Key, old.Side, old.Price, old.Quantity, IsReplaced);

    public void Waiting(OrderKey key, Side side, long? price, long open) =>
        Add(ReportKind.Waiting, key, side, price, open, IsOpen);

    public void Triggered(OrderKey key, Side side, long? price, long open) =>
        Add(ReportKind.Triggered, key, side, price, open, IsOpen);

    public void Removed(OrderKey key, Side side, long? price, long quantity, Reason reason)
    {
        Add(ReportKind.Removed, key, side, price, quantity, None).Reason = reason;
        results.Finished.Add() = key;
    }

    public void LevelChanged(Side side, long price, long quantity) =>
        Add(PackedReport.Level, new OrderKey(PackedReport.Hidden, 0), side, price, quantity, None);

    public void Shows(OrderKey key, Side side, long price, long quantity) => Feed?.Shows(key, side, price, quantity);

    public void Traded(in Trade trade)
    {
        Add(ReportKind.Traded, trade.Resting, trade.IncomingSide, trade.Price, trade.Quantity, IsTrade);
        results.Trades.Add() = new(trade.Incoming, trade.ExecutionId, trade.RestingOpen, trade.IncomingOpen);
        var spec = listing.Spec;
        Trades.Add() = new(time, spec.PriceOut(trade.Price), spec.QuantityOut(trade.Quantity), trade.IncomingSide);
        Feed?.OnTrade(trade.Resting, other: null);
        if (trade.RestingOpen == 0)
            results.Finished.Add() = trade.Resting;
        if (trade.IncomingOpen == 0)
            results.Finished.Add() = trade.Incoming;
    }

    public void TradedInAuction(in Trade trade, long? buyLimit)
    {
        if (listing.Spec.Funding is not null)
            Add(Event.Nothing, trade.Incoming, Side.Buy, buyLimit, 0, IsAuction);
        Traded(trade);
        events[events.Count - 1].Traits |= IsAuction;

        // A market order is in no queue, so the book will not speak of it.
        Feed?.OnTrade(trade.Resting, buyLimit is null ? null : trade.Incoming);
    }

    /// <summary>The same answer that the registry gives once it has heard that the order is gone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RejectCancel(OrderKey key) =>
        Add(ReportKind.CancelRejected, key, default, null, 0, IsAnswer).Reason = Reason.UnknownOrder;

    public void Answer(in PackedCommand command, Reason rejection, Fault fault = default)
    {
        var report = Answers.To(command, rejection, time) with { Fault = fault };

        // The registry answers for an order that it knows to be gone, and cannot name its symbol; so neither does this.
        if (rejection != Reason.UnknownOrder)
            report.Symbol = listing.Symbol;
        AddWhole(report);
        if (command.Kind == CommandKind.Place)
            results.Finished.Add() = new OrderKey(command.Account, command.Id);
    }

    /// <summary>Tells the registry of the last cancels, which it did not ask for one by one.</summary>
    public void FinishCancelled(int firstEvent)
    {
        foreach (ref readonly var cancel in events.Span[firstEvent..])
        {
            if (cancel.Kind == ReportKind.Cancelled)
                results.Finished.Add() = new OrderKey(cancel.Account, cancel.Id);
        }
    }

    public void Describe(in OpenOrder open) => Add(
        open.IsWaiting ? ReportKind.Waiting : ReportKind.Rested,
        open.Order.Key,
        open.Order.Side,
        open.Order.Price,
        open.Order.Quantity,
        IsOpen);

    public void DescribeStatus(Book book)
    {
        if (book.Phase != TradingPhase.Continuous)
            AddWhole(MarketRow(PackedReport.KindOf(book.Phase)));
        AddWhole(StatusOf(book));
    }

    public void PublishStatus(Book book)
    {
        if (isWatched)
            AddWhole(StatusOf(book));
    }

    /// <summary>From here on in the slice, whole reports are in these ticks and lots.</summary>
    public void Use(InstrumentSpec spec) => (listing, published) = (new Listing(listing.Symbol, spec), null);

    public void Describe(Crossing? crossing)
    {
        var (row, spec) = (MarketRow(PackedReport.Indicative), listing.Spec);
        if (crossing is var (price, volume, surplus))
        {
            (row.Price, row.Quantity) = (spec.PriceOut(price), spec.QuantityOut(volume));
            (row.Side, row.Open) = (surplus < 0 ? Side.Sell : Side.Buy, spec.QuantityOut(Math.Abs(surplus)));
        }
        AddWhole(row);
    }

    public void PublishIfChanged(Crossing? crossing)
    {
        if (published is null || published.Value != crossing)
            Describe((published = new(crossing)).Value);
    }

    public void DescribeTrades()
    {
        var report = new PackedReport { Kind = ReportKind.Traded, Symbol = listing.Symbol };
        report.Account = report.IncomingAccount = PackedReport.Hidden;
        foreach (var trade in Trades.OldestFirst())
        {
            (report.Time, report.Price, report.Quantity, report.Side) = trade;
            AddWhole(report);
        }
    }

    public PackedReport MarketRow(ReportKind kind) =>
        new() { Kind = kind, Time = time, Symbol = listing.Symbol, Account = PackedReport.Hidden };

    private PackedReport StatusOf(Book book) =>
        MarketRow(book.Bar == Reason.None ? ReportKind.Resumed : ReportKind.Halted);

    public void AddWhole(in PackedReport report)
    {
        Add(report.Kind, new(report.Account, report.Id), report.Side, null, 0, HasDetails).Reason = report.Reason;
        results.Details.Add() = report;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Event Add(ReportKind kind, OrderKey key, Side side, long? price, long quantity, EventTraits traits)
    {
        ref var added = ref events.Add();
        Cache.PrefetchBeyond(added);
        (added.Id, added.Account, added.Side) = (key.Id, key.Account, side);
        (added.Kind, added.Reason) = (kind, Reason.None);
        (added.Traits, added.Ticks) = (price is null ? traits : traits | HasPrice, price.GetValueOrDefault());
        added.Quantity = quantity;
        return ref added;
    }
}
