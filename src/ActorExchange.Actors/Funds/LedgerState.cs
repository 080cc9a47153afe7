using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Funds;

/// <summary>The ledger's part of a snapshot. All of it is sorted, so that equal histories give equal bytes.</summary>
internal static class LedgerState
{
    /// <summary>Nothing, for an exchange that has no assets and has spent no ref.</summary>
    public static Memory<byte> Save(Ledger ledger)
    {
        var writer = new ByteWriter();
        if (!ledger.Rules.Funds.HasAssets && ledger.Transfers.ByRef.Count == 0)
            return writer.Written;
        writer.Byte(SnapshotParts.FundsMark);
        ledger.Rules.WriteFunds(writer);
        WriteAll(writer, ledger.Supplies.Where(supply => supply.IsUsed), supply =>
        {
            writer.Text(supply.Asset.Name);
            writer.Signed(supply.Deposited);
        });
        WriteAll(writer, ledger.Wallets.ByName.Where(wallet => wallet.IsFunded || KeptOf(wallet).Any()), wallet =>
        {
            writer.Text(wallet.Name);
            writer.Flag(wallet.IsFunded);
            WriteAll(writer, KeptOf(wallet), holding => Write(writer, holding));
        });
        WriteAll(writer, ledger.Budgets.OrderBy(budget => (budget.Key.Account, budget.Key.Id)), budget =>
        {
            writer.Signed(budget.Key.Account);
            writer.Unsigned(budget.Key.Id);
            writer.Signed(budget.Value);
        });
        WriteAll(writer, ledger.Transfers.ByRef.OrderBy(spent => spent.Key), spent =>
        {
            var (kind, balance, amount, answer) = spent.Value;
            var command = PackedCommand.ForBalance(kind, spent.Key, balance, amount);
            CommandCodec.Write(writer, command with { Refusal = answer });
        });
        return writer.Written;
    }

    /// <summary>Reads what follows the rules, which the ledger must have by now.</summary>
    public static void Load(ref ByteReader reader, Ledger ledger)
    {
        for (var left = reader.Count(); left > 0; left--)
        {
            var supply = SupplyNamed(ledger, reader.Text());
            (supply.IsUsed, supply.Deposited) = (true, reader.Signed());
        }
        for (var left = reader.Count(); left > 0; left--)
        {
            var wallet = ledger.Wallets.Named(reader.Text());
            ledger.Transfers.Holders += (wallet.IsFunded = reader.Flag()) ? 1 : 0;
            for (var holdings = reader.Count(); holdings > 0; holdings--)
                Read(ref reader, wallet.Of(SupplyNamed(ledger, reader.Text())));
        }
        for (var left = reader.Count(); left > 0; left--)
            ledger.Budgets.Add(new OrderKey(reader.Count(), reader.Unsigned()), reader.Signed());
        for (var left = reader.Count(); left > 0; left--)
        {
            CommandCodec.Read(ref reader, out var spent);
            ledger.Transfers.ByRef.Add(spent.Id, new(spent.Kind, spent.Balance!, spent.Quantity, spent.Refusal));
        }
    }

    private static IEnumerable<Holding> KeptOf(Wallet wallet) =>
        wallet.ByName.Where(holding => !holding.Row.IsEmpty || holding.Exposure != 0);

    private static Supply SupplyNamed(Ledger ledger, string asset) =>
        ledger.SupplyOf(asset) ?? throw new InvalidDataException($"the snapshot has {asset}, but not among its assets");

    private static void Write(ByteWriter writer, Holding holding)
    {
        writer.Text(holding.Supply.Asset.Name);
        writer.Signed(holding.Available);
        writer.Signed(holding.Held);
        writer.Signed(holding.Credit);
        writer.Signed(holding.Exposure);
    }

    private static void Read(ref ByteReader reader, Holding holding)
    {
        (holding.Available, holding.Held) = (reader.Signed(), reader.Signed());
        holding.Credit = holding.SettledCredit = reader.Signed();
        holding.Supply.Exposure += holding.Exposure = reader.Signed();
    }

    private static void WriteAll<T>(ByteWriter writer, IEnumerable<T> items, Action<T> write)
    {
        var all = items.ToList();
        writer.Signed(all.Count);
        all.ForEach(write);
    }
}
