using System.Buffers.Binary;
using ActorExchange.Actors.Durability;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.History;

/// <summary>The first byte of a key. The numbers are stored.</summary>
internal enum Shelf : byte
{
    Head,
    Reports,
    Orders,
    Fills,
    Trades,
    Tapes,
    Seconds,
    Minutes,
    Hours,
    Index,
    Checkpoints,
    CheckpointPieces,
    RepeatedIds,
}

/// <summary>The start of some keys. Numbers follow highest byte first, so that keys sort as their numbers do.</summary>
internal readonly struct KeyPrefix(byte[] bytes)
{
    public byte[] Bytes => bytes;

    /// <summary>Every key that starts so.</summary>
    public KeyRange All => new(bytes, [.. bytes, .. Enumerable.Repeat(byte.MaxValue, 4 * sizeof(long))]);

    public static KeyPrefix Of(Shelf shelf) => new([(byte)shelf]);

    public static KeyPrefix Of(Shelf shelf, long owner) => Of(shelf).Then(owner);

    public static KeyPrefix Of(Shelf shelf, Symbol symbol)
    {
        Span<byte> text = stackalloc byte[Symbol.MaxLength];
        return new([(byte)shelf, .. text[..symbol.CopyTo(text)], 0]);
    }

    public static long LastNumberOf(byte[] key) => BinaryPrimitives.ReadInt64BigEndian(key.AsSpan(^sizeof(long)));

    public KeyPrefix Then(long number)
    {
        var longer = new byte[bytes.Length + sizeof(long)];
        bytes.CopyTo(longer, 0);
        BinaryPrimitives.WriteInt64BigEndian(longer.AsSpan(bytes.Length), number);
        return new(longer);
    }

    /// <summary>The keys whose next number is this or lower.</summary>
    public KeyRange UpTo(long number) => new(bytes, Then(number).All.Last);
}
