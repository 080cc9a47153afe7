using ActorExchange.Actors;

namespace ActorExchange.Host.Export;

/// <summary>One row for each balance that is not empty.</summary>
internal static class BalanceRows
{
    /// <exception cref="InvalidDataException">They do not add up. The rows are written all the same.</exception>
    public static void Write(RowWriter rows, Selection selection, PartitionState state)
    {
        rows.Begin("account", "asset", "available", "held", "total", "credit");
        var wallets = state.Ledger.Wallets.ByName.Where(wallet => selection.Includes(wallet.Name, default));
        foreach (var row in wallets.SelectMany(wallet => wallet.ByName).Select(holding => holding.Row))
        {
            if (row.IsEmpty)
                continue;
            var (asset, available, held, credit) = row.ToBalance();
            rows.Text(row.Holder).Text(asset).Exact(available).Exact(held);
            rows.Exact(row.Asset.AmountOf(row.Available + row.Held).ToDecimal()).Exact(credit);
        }
        rows.Flush();
        if (Audit.Faults(state).FirstOrDefault() is { } fault)
            throw new InvalidDataException("the books do not balance" + (selection.IsOperator ? $": {fault}" : ""));
    }
}
