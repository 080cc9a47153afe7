using System.Numerics;
using System.Runtime.CompilerServices;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Registry;

/// <summary>
/// The ids that an account has ever used, as bitmaps of 64. A full bitmap is dropped and becomes one bit of the tier
/// above, so a run of ids takes almost no memory however long it is, and scattered ids take one entry each.
/// </summary>
internal sealed class SpentIds
{
    private readonly IdMap<ulong> lowest = new();
    private readonly List<IdMap<ulong>> tiers;

    public SpentIds() => tiers = [lowest];

    public int Entries => tiers.Sum(tier => tier.Count);

    public static SpentIds Of(IEnumerable<ulong> ids)
    {
        var spent = new SpentIds();
        foreach (var id in ids)
            spent.Spend(id);
        return spent;
    }

    /// <summary>Spends an id. Gives how many of its 64 are now spent, or 0 if it was spent before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Spend(ulong id)
    {
        ref var bitmap = ref lowest.Claim(id >> 6);
        var before = bitmap;
        var after = bitmap |= Bit(id);
        return before == 0 || after == ulong.MaxValue ? SpendFirstOrLast(id, before)
            : before == after ? 0
            : BitOperations.PopCount(after);
    }

    /// <summary>Which of the 64 ids from a multiple of 64 are spent.</summary>
    public ulong BitmapFrom(ulong first) =>
        lowest[first >> 6] is not 0 and var bitmap ? bitmap : IsInFullBitmap(first >> 6) ? ulong.MaxValue : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong id) => lowest.Prefetch(id >> 6);

    public void Save(ByteWriter writer)
    {
        writer.Signed(tiers.Count);
        foreach (var tier in tiers)
            IdList.Write(writer, tier.Entries());
    }

    public void Load(ref ByteReader reader)
    {
        for (var (tier, count) = (0, reader.Count()); tier < count; tier++)
        {
            var map = Tier(tier);
            IdList.Read(ref reader, (index, bitmap) => map.Claim(index) = bitmap);
        }
    }

    private static ulong Bit(ulong index) => 1UL << (int)(index & 63);

    private int SpendFirstOrLast(ulong id, ulong before)
    {
        if (before != 0)
        {
            Promote(id >> 6);
            return 64;
        }
        if (!IsInFullBitmap(id >> 6))
            return 1;
        lowest.Remove(id >> 6);
        return 0;
    }

    private IdMap<ulong> Tier(int tier)
    {
        if (tier == tiers.Count)
            tiers.Add(new());
        return tiers[tier];
    }

    private bool IsInFullBitmap(ulong index)
    {
        for (var tier = 1; tier < tiers.Count; tier++, index >>= 6)
        {
            if (tiers[tier][index >> 6] is not 0 and var bitmap)
                return (bitmap & Bit(index)) != 0;
        }
        return false;
    }

    private void Promote(ulong index)
    {
        for (var tier = 0; ; tier++, index >>= 6)
        {
            tiers[tier].Remove(index);
            if ((Tier(tier + 1).Claim(index >> 6) |= Bit(index)) != ulong.MaxValue)
                return;
        }
    }
}
