namespace ActorExchange.Matching.Storage;

/// <summary>
/// One side's trailing stops. A trade that triggers none looks at none of them, however many there are.
/// </summary>
/// <remarks>
/// Prices are heights here, which for buys are negated, so every stop trails the highest. Stops that trail the same
/// height are one group, and a new high merges the groups below it, the smaller into the larger. A high
/// that raises only the lowest group, as most do, leaves it filed under its old height until something else changes.
/// </remarks>
internal sealed class TrailingStops(Side side)
{
    private const long NoTrade = long.MinValue;

    private readonly Dictionary<int, (Group Group, long Distance)> bySlot = [];
    private readonly Dictionary<long, Group> byHeight = [];
    private readonly SortedSet<long> heights = [];

    // For each group, the height at which its first stop triggers.
    private readonly SortedSet<(Int128 Trigger, long Height)> triggers = [];
    private Group? lowest;
    private long secondHeight;
    private Int128 firstTrigger = Int128.MinValue;

    public IEnumerable<int> Slots => bySlot.Keys;

    public long? TrailedBy(int slot) => bySlot[slot].Group.Height is not NoTrade and var height ? Flip(height) : null;

    public void Add(int slot, long distance, long? trailed)
    {
        Refile();
        long height = trailed is { } price ? Flip(price) : NoTrade;
        var group = byHeight.ContainsKey(height) ? Detach(height) : new Group { Height = height };
        group.Stops.Add((distance, slot));
        bySlot[slot] = (group, distance);
        Attach(group);
    }

    /// <summary>Passes over a stop that it no longer has.</summary>
    public void Remove(int slot)
    {
        if (!bySlot.Remove(slot, out var stop))
            return;
        Refile();
        Detach(stop.Group.Height).Stops.Remove((stop.Distance, slot));
        Attach(stop.Group);
    }

    /// <summary>Raises every stop that trails a lower height than this trade's.</summary>
    public void Follow(long price)
    {
        long height = Flip(price);
        if (lowest is null || lowest.Height >= height)
            return;
        lowest.Height = height;
        firstTrigger = Int128.Max(firstTrigger, (Int128)height - lowest.Nearest);
        if (height >= secondHeight)
            MergeUpTo(height);
    }

    /// <summary>Takes out one stop that a trade at this price meets, if there is one.</summary>
    public int TakeMet(long price)
    {
        if (Flip(price) > firstTrigger)
            return Slot.None;
        Refile();
        int slot = byHeight[triggers.Max.Height].Stops.Min.Slot;
        Remove(slot);
        return slot;
    }

    private long Flip(long price) => side == Side.Sell ? price : -price;

    private void Refile()
    {
        if (lowest is not null && lowest.Height != heights.Min)
            Attach(Detach(heights.Min));
    }

    private void MergeUpTo(long height)
    {
        var merged = Detach(heights.Min);
        while (heights.Count > 0 && heights.Min <= height)
            merged = Merge(merged, Detach(heights.Min));
        merged.Height = height;
        Attach(merged);
    }

    private Group Merge(Group one, Group other)
    {
        var (smaller, larger) = one.Stops.Count < other.Stops.Count ? (one, other) : (other, one);
        foreach (var (distance, slot) in smaller.Stops)
        {
            larger.Stops.Add((distance, slot));
            bySlot[slot] = (larger, distance);
        }

        return larger;
    }

    private Group Detach(long height)
    {
        byHeight.Remove(height, out var group);
        heights.Remove(height);
        triggers.Remove(((Int128)height - group!.Nearest, height));
        return group;
    }

    private void Attach(Group group)
    {
        if (group.Stops.Count > 0)
        {
            group.Nearest = group.Stops.Min.Distance;
            byHeight.Add(group.Height, group);
            heights.Add(group.Height);
            triggers.Add(((Int128)group.Height - group.Nearest, group.Height));
        }

        (lowest, firstTrigger) =
            heights.Count > 0 ? (byHeight[heights.Min], triggers.Max.Trigger) : (null, Int128.MinValue);
        secondHeight = heights.Count > 1 ? heights.ElementAt(1) : long.MaxValue;
    }

    private sealed class Group
    {
        public long Height { get; set; }

        /// <summary>The least distance of its stops.</summary>
        public long Nearest { get; set; }

        public SortedSet<(long Distance, int Slot)> Stops { get; } = [];
    }
}
