using ActorExchange.Matching;
using ActorExchange.Protocol;
using static ActorExchange.Protocol.ReportKind;

namespace ActorExchange.Gateways.Http.Json;

/// <summary>A report without the fields that mean nothing for its kind.</summary>
internal sealed class ReportView(Report report)
{
    public ReportKind Kind => report.Kind;

    public long Sequence => report.Sequence;

    public int Partition => report.Partition;

    public DateTimeOffset Time => report.Time;

    public string Account => report.Account;

    public string? Symbol => report.Symbol;

    public ulong? Id => NamesOrder ? report.OrderId : null;

    public Side? Side => DescribesOrder ? report.Side : null;

    public decimal? Price => report.Price;

    public decimal? Quantity => DescribesOrder ? report.Quantity : null;

    public decimal? Open => DescribesOrder ? report.Open : null;

    public Reason? Reason => report.Reason == Matching.Reason.None ? null : report.Reason;

    public string? Explanation => report.Explanation;

    public ulong? RestingId => report.RestingId;

    public ulong? IncomingId => report.IncomingId;

    public long? ExecutionId => Kind == Traded ? report.ExecutionId : null;

    public bool? Auction => report.IsAuction ? true : null;

    public FeeView? Fee => FeeView.Of(report.Fee, report.IsMaker);

    public FeeView? OtherFee => FeeView.Of(report.OtherFee, isMaker: !report.IsAuction);

    public ulong? Ref => Kind.HasRef() ? report.OrderId : null;

    public string? Holder => report.Holder;

    public string? Asset => report.Asset;

    public decimal? Amount => Holder is null ? null : report.Quantity;

    private bool NamesOrder => Kind <= Rejected;

    private bool DescribesOrder => NamesOrder && !Kind.IsRejection();
}
