using ActorExchange.Actors.Instruments;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Registry;
using ActorExchange.Actors.Rules;
using ActorExchange.Actors.Sessions;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors;

/// <summary>What the actors start from: nothing, or a snapshot. Each part then belongs to its actor.</summary>
internal sealed class PartitionState
{
    public long Time { get; private set; }

    public OrderRegistry Registry { get; } = new();

    public List<InstrumentBook> Instruments { get; } = [];

    public SessionTable Sessions { get; } = new();

    public static PartitionState Load(ReadOnlySpan<byte> snapshot)
    {
        var reader = new ByteReader(snapshot);
        var state = new PartitionState { Time = reader.Fixed() };
        var registry = state.Registry;
        registry.Listings.Restore(TradingRules.Read(ref reader));
        registry.Orders.Load(ref reader);
        for (var left = reader.Count(); left > 0; left--)
            state.LoadInstrument(new ByteReader(reader.Bytes()));
        if (registry.Orders.Count != state.Instruments.Sum(instrument => (long)instrument.OpenOrders))
            throw new InvalidDataException("the snapshot has open ids that are in no book");
        state.Sessions.Load(ref reader);
        var isKnown = !registry.Listings.HasLongSymbols || reader.Byte() == SnapshotParts.LongSymbolsMark;
        return isKnown && !reader.HasMore
            ? state
            : throw new InvalidDataException("the snapshot has parts from a newer version");
    }

    private void LoadInstrument(ByteReader reader)
    {
        var symbol = reader.Symbol();
        var number = Registry.Listings.Add(symbol);
        Instruments.Add(new InstrumentBook(new Listing(symbol, Registry.Listings.Rules.For(symbol))));
        Instruments[^1].Load(ref reader, order =>
        {
            if (order.Until is { } until)
                Registry.Expiries.Add(order.Key, until, number);
            return Registry.Orders.Seat(order.Key, number);
        });
    }
}
