using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Funds;
using ActorExchange.Actors.Instruments;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Registry;
using ActorExchange.Actors.Rules;
using ActorExchange.Actors.Sessions;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Operating;

namespace ActorExchange.Actors;

/// <summary>What the actors start from: nothing, or a snapshot. Each part then belongs to its actor.</summary>
internal sealed class PartitionState
{
    public PartitionState() => Ledger = new Ledger(Registry.Listings.Symbols);

    /// <summary>How many entries of the journal it includes.</summary>
    public long Position { get; private init; }

    public long Time { get; private set; }

    public OrderRegistry Registry { get; } = new();

    public Ledger Ledger { get; }

    public List<InstrumentBook> Instruments { get; } = [];

    public SessionTable Sessions { get; } = new();

    public static PartitionState Of(Snapshot? snapshot) =>
        snapshot is null ? new() : Load(snapshot.State, snapshot.Position);

    public static PartitionState Load(ReadOnlySpan<byte> snapshot, long position = 0)
    {
        var reader = new ByteReader(snapshot);
        var state = new PartitionState { Position = position, Time = reader.Fixed() };
        var (registry, rules) = (state.Registry, TradingRules.Read(ref reader));
        registry.Orders.Load(ref reader);

        // The books are read last, since the rules' assets come after them.
        var books = reader;
        for (var left = reader.Count(); left > 0; left--)
            registry.Listings.Add(new ByteReader(reader.Bytes()).Symbol());
        state.Sessions.Load(ref reader);
        if (registry.Listings.HasLongSymbols && reader.Byte() != SnapshotParts.LongSymbolsMark)
            throw FromNewerVersion();
        if (TryTake(ref reader, SnapshotParts.DayMark))
            rules = rules.WithDayTerms(ref reader);
        if (TryTake(ref reader, SnapshotParts.AmendmentsMark))
        {
            registry.Amendments.Load(ref reader);
            rules = rules.WithClosed(reader.Symbols());
        }
        state.LoadFunds(ref reader, rules);
        if (reader.HasMore)
            throw FromNewerVersion();
        state.RestoreQuotas();
        for (var left = books.Count(); left > 0; left--)
            state.LoadInstrument(new ByteReader(books.Bytes()));
        return registry.Orders.Count == state.Instruments.Sum(instrument => (long)instrument.OpenOrders)
            ? state
            : throw new InvalidDataException("the snapshot has open ids that are in no book");
    }

    private static InvalidDataException FromNewerVersion() => new("the snapshot has parts from a newer version");

    private static bool TryTake(ref ByteReader reader, byte mark)
    {
        var ahead = reader;
        if (!ahead.HasMore || ahead.Byte() != mark)
            return false;
        reader = ahead;
        return true;
    }

    private void RestoreQuotas()
    {
        foreach (var account in Registry.Amendments.All<AccountAmendment>())
        {
            if (account.Limits.OpenOrders is not { } most)
                continue;
            var open = Sessions.FindAccount(account.Name) is { } known ? Registry.Orders.CountOf(known.Number) : 0;
            Ledger.Quotas.Set(account.Name, most, open);
            Registry.NeedsLedger = true;
        }
    }

    private void LoadFunds(ref ByteReader reader, TradingRules rules)
    {
        Registry.NeedsLedger = TryTake(ref reader, SnapshotParts.FundsMark);
        if (Registry.NeedsLedger)
            rules = rules.WithFunds(ref reader);
        Registry.Listings.Restore(rules);
        Ledger.Apply(rules);
        for (var account = 1; account <= Sessions.AccountCount; account++)
            Ledger.Wallets.OnSession(Sessions[account].Name);
        if (Registry.NeedsLedger)
            LedgerState.Load(ref reader, Ledger);
    }

    private void LoadInstrument(ByteReader reader)
    {
        var (symbol, number) = (reader.Symbol(), new InstrumentNumber(Instruments.Count));
        Instruments.Add(new InstrumentBook(new Listing(symbol, Registry.Listings.Rules.For(symbol))));
        Instruments[^1].Load(ref reader, order =>
        {
            if (order.Until is { } until)
                Registry.Expiries.Add(order.Key, until, number);
            var slot = Registry.Orders.Seat(order.Key, number);
            Ledger.Restore(number, order, slot);
            return slot;
        });
    }
}
