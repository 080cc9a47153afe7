using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Registry;

/// <summary>
/// The ids that an account has ever used, as bitmaps of 64. A full bitmap is dropped and becomes one bit of the tier
/// above, so a run of ids takes almost no memory however long it is, and scattered ids take one entry each.
/// </summary>
internal sealed class SpentIds
{
    private readonly List<IdMap> tiers = [new()];

    public int Entries => tiers.Sum(tier => tier.Count);

    /// <summary>Spends an id, and is false if it was spent before.</summary>
    public bool TrySpend(ulong id)
    {
        var before = tiers[0].Or(id >> 6, Bit(id));
        if (before == 0 && IsInFullBitmap(id >> 6))
        {
            tiers[0].Remove(id >> 6);
            return false;
        }
        if ((before | Bit(id)) == ulong.MaxValue)
            Promote(id >> 6);
        return (before & Bit(id)) == 0;
    }

    public void Save(ByteWriter writer)
    {
        writer.Signed(tiers.Count);
        foreach (var tier in tiers)
            tier.Save(writer);
    }

    public void Load(ref ByteReader reader)
    {
        for (var (tier, count) = (0, reader.Count()); tier < count; tier++)
            Tier(tier).Load(ref reader);
    }

    private static ulong Bit(ulong index) => 1UL << (int)(index & 63);

    private IdMap Tier(int tier)
    {
        if (tier == tiers.Count)
            tiers.Add(new IdMap());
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
            if ((Tier(tier + 1).Or(index >> 6, Bit(index)) | Bit(index)) != ulong.MaxValue)
                return;
        }
    }
}
