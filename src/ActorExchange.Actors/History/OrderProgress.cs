using System.Numerics;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.History;

/// <summary>An order's state, as its reports tell it.</summary>
internal sealed class OrderProgress(PlaceOrder placed, long time)
{
    private static readonly BigInteger One = BigInteger.Pow(10, Amount.MaxScale);

    private (long Sequence, PackedReport Report) last;
    private decimal? price = placed.Price;
    private bool isWaiting = (placed.Stop ?? placed.Trail) is not null;

    // Exact, in the finest decimal place of a quantity, and of a price times a quantity.
    private BigInteger filled, value;

    public ulong Id => placed.Id;

    public long Time => time;

    public bool HasReports => last.Sequence > 0;

    public bool IsFinished => Status >= OrderStatus.Filled;

    private Amount Open => last.Report.IncomingAccount != PackedReport.Hidden && last.Report.IncomingId == Id
        ? last.Report.IncomingOpen
        : last.Report.Open;

    private OrderStatus Status => last.Report.Kind switch
    {
        ReportKind.Traded when Open.Units == 0 => OrderStatus.Filled,
        ReportKind.Cancelled => OrderStatus.Cancelled,
        ReportKind.Removed => OrderStatus.Removed,
        ReportKind.Rejected => OrderStatus.Rejected,
        _ => isWaiting ? OrderStatus.Waiting : OrderStatus.Resting,
    };

    /// <summary>Of the routine reports it needs only the last, which may come out of turn.</summary>
    public void Apply(in PackedReport report, long sequence)
    {
        if (sequence > last.Sequence)
            last = (sequence, report);
        isWaiting &= report.Kind != ReportKind.Triggered;
        if (IndexEntry.IsRoutineKind(report.Kind))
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
            Time = HistoryCodec.TimeOf(Time),
            Updated = HistoryCodec.TimeOf(last.Report.Time),
            Status = Status,
            Reason = last.Report.Reason,
            Price = price,
            Open = Open.ToDecimal(),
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
