using System.Runtime.InteropServices;
using ActorExchange.Matching;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Protocol.Packed;

/// <summary>A whole report, query's row or market event, with exact decimals: a plain struct.</summary>
[StructLayout(LayoutKind.Auto)]
internal struct PackedReport
{
    /// <summary>The account of an order that the reader may not see.</summary>
    public const int Hidden = -1;

    /// <summary>The shown total at a price. It is market data, so no account's report has this kind.</summary>
    public const ReportKind Level = (ReportKind)128;

    /// <summary>Market data too: what an auction would do now. Its surplus is the side and the open quantity.</summary>
    public const ReportKind Indicative = (ReportKind)132;

    /// <summary>
    /// The order-by-order feed. In these the execution id is the public number, the quantity what the order now shows,
    /// and the open quantity what a fill took. The incoming order names the owner, so that no account gets the row.
    /// </summary>
    public const ReportKind OrderAdded = (ReportKind)133, OrderReduced = (ReportKind)134,
        OrderFilled = (ReportKind)135, OrderRemoved = (ReportKind)136;

    private const ReportKind FirstPhase = (ReportKind)129;

    public ReportKind Kind;
    public Reason Reason;

    /// <summary>The order's side. In a trade, the incoming order's.</summary>
    public Side Side;
    public bool IsAuction;

    /// <summary>UTC ticks, stamped when the command entered the exchange.</summary>
    public long Time;
    public Symbol Symbol;
    public Amount Price;
    public Amount Quantity;

    // In a trade, these four describe the resting order.
    public int Account;
    public ulong Id;
    public Amount Open;
    public PackedFee Fee;

    public int IncomingAccount;
    public ulong IncomingId;
    public Amount IncomingOpen;
    public PackedFee IncomingFee;
    public long ExecutionId;

    /// <summary>In the answer to a deposit, a withdrawal or a credit.</summary>
    public BalanceName? Balance;

    /// <summary>In a rejection, the rule that the command broke.</summary>
    public Fault Fault;

    public readonly bool IsOrderNews => Kind is >= OrderAdded and <= OrderRemoved;

    public readonly bool HasFault => Fault.Kind != FaultKind.None;

    /// <summary>For market data that tells the instrument's phase.</summary>
    public readonly TradingPhase? Phase =>
        Kind is >= FirstPhase and < Indicative ? (TradingPhase)(Kind - FirstPhase) : null;

    public static ReportKind KindOf(TradingPhase phase) => FirstPhase + (byte)phase;

    /// <summary>The reverse of <see cref="Unpack"/>, with the report's own orders under account 0.</summary>
    public static PackedReport From(Report report)
    {
        var traded = report.Kind == ReportKind.Traded;
        return new PackedReport
        {
            Kind = report.Kind,
            Reason = report.Reason,
            Side = traded && report.IncomingId is null ? report.Side.Opposite() : report.Side,
            Time = report.Time.UtcTicks,
            Symbol = report.Symbol is null ? default : Symbol.From(report.Symbol),
            Price = Amount.From(report.Price),
            Quantity = Amount.From(report.Quantity),
            Account = traded && report.RestingId is null ? Hidden : 0,
            Id = report.RestingId ?? report.OrderId,
            Open = Amount.From(report.Open),
            IncomingAccount = report.IncomingId is null ? Hidden : 0,
            IncomingId = report.IncomingId ?? 0,
            IncomingOpen = Amount.From(report.Open),
            ExecutionId = report.ExecutionId,
            Fee = PackedFee.From(report.IncomingId is null ? report.Fee : report.OtherFee),
            IncomingFee = report.IncomingId is null ? default : PackedFee.From(report.Fee),
            IsAuction = report.IsAuction,
            Balance = report.Balance,
            Fault = report.Fault,
        };
    }

    /// <summary>A copy without what <paramref name="account"/> may not know about the other party to a trade.</summary>
    public readonly PackedReport SeenBy(int account)
    {
        var seen = this;
        if (Account != account)
            (seen.Account, seen.Id, seen.Open, seen.Fee) = (Hidden, 0, default, default);
        if (IncomingAccount == account)
            return seen;
        (seen.IncomingAccount, seen.IncomingId, seen.IncomingOpen, seen.IncomingFee) = (Hidden, 0, default, default);
        return seen;
    }

    public readonly Report Unpack(string account, long sequence, int partition = 0)
    {
        var traded = Kind == ReportKind.Traded;
        var incoming = traded && IncomingAccount != Hidden;
        return new Report
        {
            Kind = Kind,
            Sequence = sequence,
            Partition = partition,
            Time = new DateTimeOffset(Time, TimeSpan.Zero),
            Account = account,
            Symbol = Symbol.IsValid ? Symbol.ToString() : null,
            OrderId = incoming ? IncomingId : Id,
            Side = traded && !incoming ? Side.Opposite() : Side,
            Price = Price.ToNullableDecimal(),
            Quantity = Quantity.ToDecimal(),
            Open = (incoming ? IncomingOpen : Open).ToDecimal(),
            Reason = Reason,
            RestingId = traded && Account != Hidden ? Id : null,
            IncomingId = incoming ? IncomingId : null,
            ExecutionId = ExecutionId,
            Fee = (incoming ? IncomingFee : Fee).Unpack(),
            OtherFee = incoming ? Fee.Unpack() : null,
            IsAuction = IsAuction,
            Balance = Balance,
            Fault = Fault,
        };
    }
}
