using ActorExchange.Matching;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

internal readonly record struct RecentTrade(long Time, Amount Price, Amount Quantity, Side Side);

/// <summary>An instrument's last trades, for a screen that has just opened.</summary>
internal sealed class RecentTrades
{
    public const int Kept = 100;

    private readonly Queue<RecentTrade> trades = new();

    public void Add(in RecentTrade trade)
    {
        if (trades.Count == Kept)
            trades.Dequeue();
        trades.Enqueue(trade);
    }

    public IEnumerable<RecentTrade> OldestFirst() => trades;

    public void Save(ByteWriter writer)
    {
        writer.Signed(trades.Count);
        foreach (var trade in trades)
        {
            writer.Fixed(trade.Time);
            writer.Amount(trade.Price);
            writer.Amount(trade.Quantity);
            writer.Byte((byte)trade.Side);
        }
    }

    public void Load(ref ByteReader reader)
    {
        trades.Clear();
        for (var left = reader.Count(); left > 0; left--)
            trades.Enqueue(new RecentTrade(reader.Fixed(), reader.Amount(), reader.Amount(), (Side)reader.Byte()));
    }
}
