using System.Runtime.InteropServices;
using System.Text.Json;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Export;

/// <summary>One row for each <see cref="Report"/>, as its account was sent it.</summary>
internal sealed class ReportRows : ExportSink
{
    private static readonly Dictionary<ReportKind, string> Kinds = Enum.GetValues<ReportKind>()
        .ToDictionary(kind => kind, kind => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString()));

    private readonly Dictionary<int, long> sequences = [];
    private readonly RowWriter rows;
    private readonly Selection selection;
    private readonly int partition;

    public ReportRows(RowWriter rows, Selection selection, int partition)
    {
        (this.rows, this.selection, this.partition) = (rows, selection, partition);
        rows.Begin(
            "account", "sequence", "time", "kind", "symbol", "order_id", "side", "price", "quantity", "open", "reason",
            "resting_id", "incoming_id", "execution_id", "partition");
    }

    protected override void Write(in PackedReport report)
    {
        Write(report, report.Account);
        if (report.Kind == ReportKind.Traded && report.IncomingAccount != report.Account)
            Write(report, report.IncomingAccount);
    }

    private static bool HasId(ReportKind kind) => kind <= ReportKind.Rejected || kind.HasRef();

    private static bool HasSide(ReportKind kind) => kind is <= ReportKind.Rejected
        and not (ReportKind.CancelRejected or ReportKind.ModifyRejected);

    private void Write(in PackedReport packed, int account)
    {
        var sequence = ++CollectionsMarshal.GetValueRefOrAddDefault(sequences, account, out _);
        if (!selection.Includes(NameOf(account), packed.Symbol))
            return;

        var report = packed.SeenBy(account).Unpack(NameOf(account), sequence);
        rows.Text(report.Account).Count(report.Sequence).Time(report.Time).Word(Kinds[report.Kind]).Text(report.Symbol);
        rows.Exact(HasId(report.Kind) ? report.OrderId : null);
        rows.Word(HasSide(report.Kind) ? NameOf(report.Side) : null);
        rows.Exact(report.Price).Exact(report.Quantity).Exact(report.Open);
        rows.Word(report.Reason == Reason.None ? null : ReasonText.Of(report.Reason));
        rows.Exact(report.RestingId).Exact(report.IncomingId);
        rows.Count(report.Kind == ReportKind.Traded ? report.ExecutionId : null).Count(partition);
    }
}
