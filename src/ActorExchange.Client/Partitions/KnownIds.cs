using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Partitions;

/// <summary>
/// The claims of order ids that a node or a client has lately heard of. A claim never changes, so none is ever
/// stale. It keeps two generations of blocks, and forgets the older when the newer is full.
/// </summary>
/// <param name="generationBlocks">How many blocks of 64 ids make a generation.</param>
internal sealed class KnownIds(int generationBlocks)
{
    private Dictionary<(string Account, ulong Block), Owners> newer = [], older = [];

    /// <summary>Each id's partition, or <see cref="ResolveIds.None"/> if that is not known here.</summary>
    public byte[] Find(string account, ReadOnlySpan<ulong> ids)
    {
        var found = new byte[ids.Length];
        var (block, owners) = ((ulong?)null, default(Owners));
        for (var at = 0; at < ids.Length; at++)
        {
            if (block != ids[at] >> 6)
                owners = BlockOf(account, (block = ids[at] >> 6).Value);
            found[at] = (byte)(owners[(int)(ids[at] & 63)] - 1);
        }

        return found;
    }

    public void Add(string account, ReadOnlySpan<ulong> ids, ReadOnlySpan<byte> partitions)
    {
        for (var at = 0; at < ids.Length;)
        {
            if (newer.Count >= generationBlocks)
                (newer, older) = ([], newer);
            var block = ids[at] >> 6;
            ref var owners = ref CollectionsMarshal.GetValueRefOrAddDefault(newer, (account, block), out var exists);
            if (!exists)
                owners = older.GetValueOrDefault((account, block));
            for (; at < ids.Length && ids[at] >> 6 == block; at++)
                owners[(int)(ids[at] & 63)] |= (byte)(partitions[at] + 1);
        }
    }

    private Owners BlockOf(string account, ulong block) =>
        newer.TryGetValue((account, block), out var owners) ? owners : older.GetValueOrDefault((account, block));

    /// <summary>For each of 64 ids, its partition plus one, so that none is 0.</summary>
    [InlineArray(64)]
    private struct Owners
    {
        private byte first;
    }
}
