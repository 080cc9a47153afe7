using ActorExchange.Host.Playback.Survey;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Host.Playback.Playing;

/// <summary>How each kind of record is played.</summary>
internal sealed class Player(Recording recording, Instrument instrument, OrderDesk desk, Summary summary)
{
    private readonly RecordedBook book = new(desk);
    private bool isTrading = true;
    private long number;

    public void Play(in MarketRecord record, long recordNumber)
    {
        number = recordNumber;
        switch (record.Kind)
        {
            case RecordKind.Add or RecordKind.Modify or RecordKind.Replace:
                Enter(record, book.Find(record.Id));
                break;
            case RecordKind.Reduce or RecordKind.Delete or RecordKind.Fill or RecordKind.CrossFill:
                Take(record, book.Find(record.Id));
                break;
            case RecordKind.HiddenTrade:
                TradeHidden(record);
                break;
            case RecordKind.CrossTrade:
                summary.Crosses++;
                break;
            case RecordKind.Clear:
                book.Clear();
                break;
            default:
                ChangeState(record.Kind);
                break;
        }
        book.Release();
        if (record is { Kind: RecordKind.Add, Side: { } side } && recording.View is { } levels)
            book.JustBehind(levels, side).Where(IsStale).ToList().ForEach(Drop);
    }

    /// <summary>Leaves the instrument trading, wherever the recording has got to.</summary>
    public void Finish()
    {
        summary.EndedInHalt = desk.IsHalted || desk.IsInCall;
        ChangeState(RecordKind.Resume);
        book.Release();
        summary.HeldOrders = book.HeldCount;
    }

    private void Enter(in MarketRecord record, RecordedOrder? old)
    {
        var price = record.Price!.Value;
        if (record.Kind == RecordKind.Modify && old?.Price == price && record.Size <= old.Size)
        {
            book.Reduce(old, old.Size - record.Size);
            return;
        }
        var id = record.Kind == RecordKind.Replace ? record.NewId : record.Id;
        if (old is not null)
            book.Remove(old);
        if (book.Find(id) is { } twin)
            book.Remove(twin);
        if ((record.Side ?? old?.Side ?? SideAt(price)) is not { } side)
        {
            summary.UnknownOrders++;
            return;
        }
        if (record.Size == 0)
            return;
        while (book.CrossedBy(side, price) is { } crossed && IsStale(crossed))
            Drop(crossed);
        book.Add(id, side, price, record.Size);
    }

    private void Take(in MarketRecord record, RecordedOrder? order)
    {
        summary.Fills += record.Kind is RecordKind.Fill or RecordKind.CrossFill ? 1 : 0;
        if (order is null)
        {
            summary.UnknownOrders++;
            return;
        }
        if (record.Kind == RecordKind.Fill && isTrading && (record.Price ?? order.Price) == order.Price)
        {
            while (recording.View is not null && book.Head(order.Side) is { } head && head.Rank < order.Rank
                && IsStale(head))
            {
                Drop(head);
            }

            // Otherwise an incoming order would take from another order than the recorded one.
            if (book.Head(order.Side) == order && record.Size > 0)
                desk.Fill(order, record.Size);
        }
        book.Reduce(order, record.Kind == RecordKind.Delete ? order.Size : record.Size);
    }

    // Shown orders go first at their price, so only a hidden order inside the spread can be reached.
    private void TradeHidden(in MarketRecord record)
    {
        summary.HiddenTrades++;
        if (!isTrading || record is not { Price: { } price, Size: > 0 } || SideAt(price) is not null
            || !Listing.Takes(instrument, Prices.ToDecimal(price), record.Size))
        {
            return;
        }
        var isNearerToAsk = book.Head(Side.Sell)?.Price - price <= price - book.Head(Side.Buy)?.Price;
        desk.TradeHidden(record.Side ?? (isNearerToAsk ? Side.Sell : Side.Buy), price, record.Size);
        summary.PlayedHiddenTrades++;
    }

    private void ChangeState(RecordKind state)
    {
        summary.Halts += isTrading && state != RecordKind.Resume ? 1 : 0;
        isTrading = state == RecordKind.Resume;
        if (!summary.MayHalt)
            return;
        desk.SetHalted(state == RecordKind.Halt);
        if (isTrading)
            book.Untangle();
        if (state != RecordKind.Halt)
            desk.SetInCall(!isTrading);
    }

    /// <summary>The side among whose prices this one lies. Null inside the spread.</summary>
    private Side? SideAt(long price) =>
        book.CrossedBy(Side.Sell, price)?.Side ?? book.CrossedBy(Side.Buy, price)?.Side;

    private bool IsStale(RecordedOrder order) => isTrading && recording.Vanishes(order.RecordedId, number);

    private void Drop(RecordedOrder order)
    {
        book.Remove(order);
        summary.StaleOrders++;
    }
}
