using System.Runtime.CompilerServices;
using ActorExchange.Matching;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

internal readonly record struct RecentTrade(long Time, Amount Price, Amount Quantity, Side Side);

/// <summary>An instrument's last trades, for a screen that has just opened.</summary>
internal sealed class RecentTrades
{
    public const int Kept = 100;

    // A ring, once it is full.
    private RecentTrade[] trades = [];
    private int count, next;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref RecentTrade Add()
    {
        if (next == trades.Length)
            GrowOrWrap();
        count = Math.Max(count, next + 1);
        return ref trades[next++];
    }

    public IEnumerable<RecentTrade> OldestFirst() => trades[next..count].Concat(trades[..next]);

    public void Save(ByteWriter writer)
    {
        writer.Signed(count);
        foreach (var trade in OldestFirst())
        {
            writer.Fixed(trade.Time);
            writer.Amount(trade.Price);
            writer.Amount(trade.Quantity);
            writer.Byte((byte)trade.Side);
        }
    }

    public void Load(ref ByteReader reader)
    {
        (count, next) = (0, 0);
        for (var left = reader.Count(); left > 0; left--)
            Add() = new RecentTrade(reader.Fixed(), reader.Amount(), reader.Amount(), (Side)reader.Byte());
    }

    private void GrowOrWrap()
    {
        if (next == Kept)
            next = 0;
        else
            Array.Resize(ref trades, Math.Clamp(4 * next, 4, Kept));
    }
}
