using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol;

/// <summary>
/// One pipeline with its own journal: number <paramref name="Index"/>, from 0, of <paramref name="Count"/>.
/// </summary>
internal readonly record struct Partition(int Index, int Count)
{
    /// <summary>The partition that has the balances, and that decides on an operator's changes.</summary>
    public const int OfLedger = 0;

    public static Partition Only => new(0, 1);

    public string PersistenceId => $"partition-{Index}";

    public bool HasLedger => Index == OfLedger;

    /// <summary>
    /// Symbols with assets are all with the ledger. Stored data depends on this, so it never changes.
    /// </summary>
    public static int Of(Symbol symbol, int count, bool isFunded = false)
    {
        if (isFunded || count == 1)
            return OfLedger;

        // The low bits are weak, so the high half is folded in.
        var hash = HashOf(symbol);
        return (int)((uint)(hash ^ (hash >> 32)) % (uint)count);
    }

    /// <summary>FNV-1a of the characters.</summary>
    public static ulong HashOf(Symbol symbol)
    {
        Span<byte> text = stackalloc byte[Symbol.MaxLength];
        var hash = 0xCBF29CE484222325;
        foreach (var character in text[..symbol.CopyTo(text)])
            hash = (hash ^ character) * 0x100000001B3;
        return hash;
    }

    public bool Holds(Symbol symbol, bool isFunded = false) => Of(symbol, Count, isFunded) == Index;
}
