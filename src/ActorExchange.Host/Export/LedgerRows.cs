using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Host.Export;

/// <summary>
/// Every movement of money as a double entry: two rows with one number, whose amounts add up to 0. It is made from the
/// reports, and never looks at a balance.
/// </summary>
internal sealed class LedgerRows : ExportSink
{
    // The other side of a deposit or a withdrawal. It has a space, so it is no account's name.
    private const string Outside = "outside world";

    private readonly HashSet<ulong> refs = [];
    private readonly RowWriter rows;
    private readonly Selection selection;
    private long entries;

    public LedgerRows(RowWriter rows, Selection selection)
    {
        (this.rows, this.selection) = (rows, selection);
        rows.Begin("entry", "time", "kind", "account", "asset", "amount", "symbol", "order_id", "ref");
    }

    protected override void Write(in PackedReport report)
    {
        // A repeat gets the same answer, but moves nothing.
        if (report.Kind is ReportKind.Deposited or ReportKind.Withdrawn && refs.Add(report.Id))
        {
            var balance = report.Balance!;
            var (holder, outside) = (new Party(balance.Account), new Party(Outside));
            if (report.Kind == ReportKind.Deposited)
                Move(report, "deposit", outside, holder, balance.Asset, report.Quantity.ToDecimal());
            else
                Move(report, "withdrawal", holder, outside, balance.Asset, report.Quantity.ToDecimal());
        }
        else if (report.Kind == ReportKind.Traded && Rules.For(report.Symbol).Funding is { } funding)
        {
            WriteTrade(report, funding);
        }
    }

    private void WriteTrade(in PackedReport trade, Funding funding)
    {
        var maker = new Party(NameOf(trade.Account), trade.Id);
        var taker = new Party(NameOf(trade.IncomingAccount), trade.IncomingId);
        var (buyer, seller) = trade.Side == Side.Buy ? (taker, maker) : (maker, taker);
        var cost = Amount.From(trade.Price.ToDecimal() * trade.Quantity.ToDecimal());
        Move(trade, "trade", seller, buyer, funding.Base.Name, trade.Quantity.ToDecimal());
        Move(trade, "trade", buyer, seller, funding.Quote.Name, cost.ToDecimal());
        Charge(trade, taker, trade.IncomingFee);
        Charge(trade, maker, trade.Fee);
    }

    private void Charge(in PackedReport trade, Party payer, PackedFee fee)
    {
        var (amount, exchange) = (fee.Amount.ToDecimal(), new Party(Funding.FeeAccount));
        if (amount > 0)
            Move(trade, "fee", payer, exchange, fee.Asset!, amount);
        else if (amount < 0)
            Move(trade, "rebate", exchange, payer, fee.Asset!, -amount);
    }

    private void Move(in PackedReport cause, string kind, Party from, Party to, string asset, decimal amount)
    {
        entries++;
        foreach (var (party, change) in (ReadOnlySpan<(Party, decimal)>)[(from, -amount), (to, amount)])
        {
            if (!selection.Includes(party.Account, cause.Symbol))
                continue;
            rows.Count(entries).Time(new DateTimeOffset(cause.Time, TimeSpan.Zero)).Word(kind);
            rows.Text(party.Account).Text(asset).Exact(change);
            rows.Text(cause.Symbol.IsNone ? null : cause.Symbol.ToString()).Exact(party.OrderId);
            rows.Exact(cause.Balance is null ? null : cause.Id);
        }
    }

    private readonly record struct Party(string Account, ulong? OrderId = null);
}
