using ActorExchange.Actors.Instruments;
using ActorExchange.Actors.Registry;
using ActorExchange.Actors.Sessions;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Durability;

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
        var rules = TradingRules.Read(ref reader);
        state.Registry.Orders.Load(ref reader);
        for (var (number, count) = (0, reader.Count()); number < count; number++)
            state.Instruments.Add(InstrumentBook.Load(reader.Bytes(), rules, state.Registry.Expiries, number));
        state.Registry.Listings.Restore(rules, state.Instruments.Select(instrument => instrument.Symbol));
        state.Sessions.Load(ref reader);
        return reader.HasMore ? throw new InvalidDataException("the snapshot has parts from a newer version") : state;
    }
}
