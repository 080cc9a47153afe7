using System.Numerics;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.History;

/// <summary>An order's state, as its reports tell it one after another.</summary>
internal sealed class OrderProgress
{
    private static readonly BigInteger One = BigInteger.Pow(10, Amount.MaxScale);

    private readonly PlaceOrder placed;
    private readonly long time;
    private long updated;
    private OrderStatus status;
    private Reason reason;
    private decimal? price;
    private Amount open;

    // Exact, in the finest decimal place of a quantity, and of a price times a quantity.
    private BigInteger filled, value;

    /// <param name="order">Its row among the account's orders.</param>
    public OrderProgress(HistoryRow order)
    {
        var reader = new ByteReader(order.Bytes.Span);
        (placed, time) = (HistoryCodec.ReadPlaced(ref reader), order.Time);
        price = placed.Price;
    }

    public ulong Id => placed.Id;

    public bool HasReports => status != default;

    public bool IsFinished => status >= OrderStatus.Filled;

    public void Apply(in PackedReport report)
    {
        (updated, reason) = (report.Time, report.Reason);
        open = report.IncomingAccount != PackedReport.Hidden && report.IncomingId == Id ? report.IncomingOpen
            : report.Open;
        status = report.Kind switch
        {
            ReportKind.Traded when open.Units == 0 => OrderStatus.Filled,
            ReportKind.Waiting => OrderStatus.Waiting,
            ReportKind.Modified => status,
            ReportKind.Cancelled => OrderStatus.Cancelled,
            ReportKind.Removed => OrderStatus.Removed,
            ReportKind.Rejected => OrderStatus.Rejected,
            _ => OrderStatus.Resting,
        };
        if (report.Kind == ReportKind.Modified)
            price = report.Price.ToNullableDecimal();
        if (report.Kind != ReportKind.Traded)
            return;
        filled += Finest(report.Quantity);
        value += Finest(report.Price) * Finest(report.Quantity);
    }

    public ReadOnlyMemory<byte> ToBytes()
    {
        var bytes = new ByteWriter();
        HistoryCodec.Write(bytes, new PastOrder
        {
            Placed = placed,
            Time = HistoryCodec.TimeOf(time),
            Updated = HistoryCodec.TimeOf(updated),
            Status = status,
            Reason = reason,
            Price = price,
            Open = open.ToDecimal(),
            Filled = ToDecimal(filled),
            AveragePrice = filled.IsZero ? null : ToDecimal(value / filled),
        });
        return bytes.Written;
    }

    private static BigInteger Finest(Amount amount) =>
        amount.Units * BigInteger.Pow(10, Amount.MaxScale - amount.Scale);

    private static decimal ToDecimal(BigInteger finest) =>
        (decimal)(finest / One) + ((decimal)(finest % One) / (decimal)One);
}
