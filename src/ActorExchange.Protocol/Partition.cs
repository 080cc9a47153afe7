using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol;

/// <summary>
/// One pipeline with its own journal: number <paramref name="Index"/>, from 0, of <paramref name="Count"/>.
/// </summary>
internal readonly record struct Partition(int Index, int Count)
{
    /// <summary>The partition that answers for balances.</summary>
    public const int OfLedger = 0;

    public static Partition Only => new(0, 1);

    public string PersistenceId => $"partition-{Index}";

    /// <summary>The symbol's partition. Stored data depends on this hash, so it never changes.</summary>
    public static int Of(Symbol symbol, int count)
    {
        // FNV-1a of the characters. Its low bits are weak, so the high half is folded in.
        Span<byte> text = stackalloc byte[Symbol.MaxLength];
        var hash = 0xCBF29CE484222325;
        foreach (var character in text[..symbol.CopyTo(text)])
            hash = (hash ^ character) * 0x100000001B3;
        return (int)((uint)(hash ^ (hash >> 32)) % (uint)count);
    }

    public bool Holds(Symbol symbol) => Count == 1 || Of(symbol, Count) == Index;
}
