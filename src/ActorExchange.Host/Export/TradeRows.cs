using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Host.Export;

/// <summary>One row for each trade. A trader's export leaves the other party empty.</summary>
internal sealed class TradeRows : ExportSink
{
    private readonly RowWriter rows;
    private readonly Selection selection;

    public TradeRows(RowWriter rows, Selection selection)
    {
        (this.rows, this.selection) = (rows, selection);
        rows.Begin(
            "time", "symbol", "price", "quantity", "incoming_side", "execution_id",
            "resting_account", "resting_id", "incoming_account", "incoming_id");
    }

    protected override void Write(in PackedReport report)
    {
        if (report.Kind != ReportKind.Traded)
            return;
        var party = selection.Includes(NameOf(report.Account), report.Symbol) ? report.Account : report.IncomingAccount;
        if (!selection.Includes(NameOf(party), report.Symbol))
            return;

        var trade = selection.IsOperator ? report : report.SeenBy(party);
        rows.Time(new DateTimeOffset(trade.Time, TimeSpan.Zero)).Text(trade.Symbol.ToString());
        rows.Exact(trade.Price.ToDecimal()).Exact(trade.Quantity.ToDecimal());
        rows.Word(NameOf(trade.Side)).Count(trade.ExecutionId);
        WriteParty(trade.Account, trade.Id);
        WriteParty(trade.IncomingAccount, trade.IncomingId);
    }

    private void WriteParty(int account, ulong id)
    {
        var isHidden = account == PackedReport.Hidden;
        rows.Text(isHidden ? null : NameOf(account)).Exact(isHidden ? null : id);
    }
}
