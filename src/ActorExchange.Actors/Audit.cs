using System.Runtime.InteropServices;
using ActorExchange.Actors.Funds;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors;

/// <summary>Checks the balances against two records that are kept apart: the transfers, and the books.</summary>
internal static class Audit
{
    /// <summary>One sentence for each thing that does not add up.</summary>
    public static IEnumerable<string> Faults(PartitionState state) => OfTotals(state.Ledger).Concat(OfHolds(state));

    private static IEnumerable<string> OfTotals(Ledger ledger)
    {
        var made = ledger.Transfers.ByRef.Values.Where(transfer => transfer.Answer == Reason.None)
            .ToLookup(transfer => transfer.Balance.Asset);
        var held = ledger.Wallets.ByName.SelectMany(wallet => wallet.ByName).ToLookup(holding => holding.Supply);
        foreach (var supply in ledger.Supplies)
        {
            var paidIn = made[supply.Asset.Name]
                .Sum(transfer => transfer.Amount.ToDecimal() * (transfer.Kind == CommandKind.Deposit ? 1 : -1));
            var total = held[supply].Sum(one => supply.Asset.AmountOf(one.Available + one.Held).ToDecimal());
            if (total != paidIn)
                yield return FormattableString.Invariant($"accounts have {total} {supply.Asset.Name}, not {paidIn}");
        }
    }

    private static IEnumerable<string> OfHolds(PartitionState state)
    {
        var (ledger, holds) = (state.Ledger, new Dictionary<Holding, long>());
        foreach (var (number, book) in state.Instruments.Index())
        {
            if (ledger.MarketOf(new(number)) is not { } market)
                continue;
            foreach (var (order, _, _, _) in book.Orders)
            {
                var holding = ledger.Wallets[order.Key.Account].Of(market.PaidBy(order.Side));
                CollectionsMarshal.GetValueRefOrAddDefault(holds, holding, out _) += order.IsMarketBuy
                    ? ledger.Budgets.GetValueOrDefault(order.Key)
                    : market.Funding.HoldOf(order.Side, order.Price.GetValueOrDefault(), order.Quantity);
            }
        }
        return ledger.Wallets.ByName.SelectMany(wallet => wallet.ByName)
            .Select(holding => (holding.Row, Needed: holds.GetValueOrDefault(holding)))
            .Where(one => one.Row.Held != one.Needed)
            .Select(one => $"{one.Row.Holder} has {one.Row.Asset.AmountOf(one.Row.Held)} {one.Row.Asset.Name} held,"
                + $" but its open orders hold {one.Row.Asset.AmountOf(one.Needed)}");
    }
}
