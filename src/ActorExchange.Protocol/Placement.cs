using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol;

/// <summary>Which partition of a cluster has a symbol. Those with assets are all with the ledger.</summary>
internal sealed class Placement(HashSet<Symbol> funded)
{
    /// <summary>In a cluster. This many symbols fit one message.</summary>
    public const int MaxFunded = 3000;

    public static Placement ByHash { get; } = new([]);

    public IReadOnlyCollection<Symbol> Funded => funded;

    /// <summary>Lets a node tell whether a client's copy is up to date.</summary>
    public ulong Digest { get; } = funded.Aggregate(0UL, (sum, symbol) => sum + Mixed(Partition.HashOf(symbol)));

    public int PartitionOf(Symbol symbol, int count) => Partition.Of(symbol, count, funded.Contains(symbol));

    // Or symbols that differ only in their last character could have the same sum as others.
    private static ulong Mixed(ulong hash) => (hash ^ (hash >> 29)) * 0x9E3779B97F4A7C15;
}
