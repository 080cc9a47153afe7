using ActorExchange.Host.Startup;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Host.Playback.Playing;

/// <summary>
/// Writes the commands that keep the exchange's copies of recorded orders, and reads their reports. No command waits
/// for an answer, so each must be right whatever other traders have done meanwhile.
/// </summary>
internal sealed class OrderDesk(string symbol, Summary summary)
{
    private readonly Dictionary<ulong, RecordedOrder> copies = [];
    private readonly Dictionary<ulong, (RecordedOrder Order, ulong Id, long Size)> awaitedFills = [];

    // Copies that may have more open than the recording has left.
    private readonly HashSet<RecordedOrder> suspects = [];
    private readonly HashSet<RecordedOrder> trimsAfterHalt = [];
    private readonly ulong firstId = OrderIds.FirstOfRun();
    private ulong ids;

    public Queue<Protocol.Command> Unsent { get; } = new();

    public bool IsHalted { get; private set; }

    public bool IsInCall { get; private set; }

    public void Place(RecordedOrder order)
    {
        var id = Send(Order(order.Side, order.Price, order.Size));
        (order.Id, order.Expected, order.Reported, copies[id]) = (id, order.Size, 0, order);
    }

    public void Cancel(RecordedOrder order)
    {
        Unsent.Enqueue(new CancelOrder(order.Id!.Value));
        copies.Remove(order.Id.Value);
        trimsAfterHalt.Remove(order);
        order.Id = null;
    }

    /// <summary>Brings a copy down to what the recording has left.</summary>
    public void Trim(RecordedOrder order)
    {
        if (order.Expected <= order.Size)
            return;
        if (IsHalted)
            trimsAfterHalt.Add(order);
        else
            Resize(order, from: order.Expected);
    }

    /// <summary>Sends the incoming order of a recorded fill. It meets whoever is first in the queue.</summary>
    public void Fill(RecordedOrder order, long size)
    {
        // An iceberg's fill may be more than it shows, and the rest must not hit the orders behind it.
        var shown = Math.Min(size, order.Size);
        awaitedFills[Take(order.Side, order.Price, shown)] = (order, order.Id!.Value, size);
        order.Expected -= shown;
    }

    public void TradeHidden(Side side, long price, long size)
    {
        var id = Send(Order(side, price, size) with { Hidden = true });
        Take(side, price, size);
        Unsent.Enqueue(new CancelOrder(id));
    }

    public void SetHalted(bool isHalted)
    {
        if (isHalted == IsHalted)
            return;
        Unsent.Enqueue((IsHalted = isHalted) ? new HaltInstrument(symbol) : new ResumeInstrument(symbol));
        foreach (var order in trimsAfterHalt)
            Resize(order, from: order.Expected);
        trimsAfterHalt.Clear();
    }

    public void SetInCall(bool isInCall)
    {
        if (isInCall != IsInCall)
            Unsent.Enqueue((IsInCall = isInCall) ? new StartAuction(symbol) : new Uncross(symbol));
    }

    public void Read(Report report)
    {
        if (report.Kind == ReportKind.Rejected && report.OrderId - firstId < ids)
            summary.Reject(report);
        if (awaitedFills.Remove(report.OrderId, out var fill))
        {
            if (report.RestingId == fill.Id && report.Quantity == fill.Size)
                summary.SameFills++;
            else
                suspects.Add(fill.Order);
        }
        if (report.RestingId is { } id && id != report.OrderId && copies.TryGetValue(id, out var resting))
            resting.Reported -= report.Quantity;
        if (!copies.TryGetValue(report.OrderId, out var order))
            return;
        if (report.Kind == ReportKind.ModifyRejected)
            suspects.Add(order);
        else
            order.Reported = report.Open;
    }

    /// <summary>Trims the copies that other traders have left with another quantity than was expected.</summary>
    public void Correct()
    {
        if (IsHalted)
            return;
        foreach (var order in suspects.Where(order => order.Id is not null && order.Reported > order.Size))
        {
            if (order.Corrected != (order.Reported, order.Size))
                Resize(order, from: order.Reported);
            order.Corrected = (order.Reported, order.Size);
        }
        suspects.Clear();
    }

    // A modify sets the open quantity, so without its condition it could give back what a trader has taken.
    private void Resize(RecordedOrder order, decimal from)
    {
        Unsent.Enqueue(new ModifyOrder(order.Id!.Value, Prices.ToDecimal(order.Price), order.Size) { IfOpen = from });
        order.Expected = order.Size;
    }

    private ulong Take(Side resting, long price, long size) =>
        Send(Order(resting.Other(), price, size) with { TimeInForce = TimeInForce.ImmediateOrCancel });

    private PlaceOrder Order(Side side, long price, long size) =>
        new(firstId + ids++, symbol, side, Prices.ToDecimal(price), size);

    private ulong Send(PlaceOrder order)
    {
        Unsent.Enqueue(order);
        return order.Id;
    }
}
