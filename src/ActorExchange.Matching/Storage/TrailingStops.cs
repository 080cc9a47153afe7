namespace ActorExchange.Matching.Storage;

/// <summary>
/// One side's trailing stops. A trade that triggers none looks at none of them, however many there are.
/// </summary>
/// <remarks>
/// Prices are heights here, which for buys are negated, so every stop trails the highest. Stops that trail the same
/// height are one group, and a new high merges the groups below it, the smaller into the larger.
/// </remarks>
internal sealed class TrailingStops(Side side)
{
    private const long NoTrade = long.MinValue;

    private readonly Dictionary<int, (Group Group, long Distance)> bySlot = [];
    private readonly Dictionary<long, Group> byHeight = [];
    private readonly SortedSet<long> heights = [];

    // For each group, the height at which its first stop triggers.
    private readonly SortedSet<(Int128 Trigger, long Height)> triggers = [];
    private long lowest = long.MaxValue;
    private Int128 firstTrigger = Int128.MinValue;

    public IEnumerable<int> Slots => bySlot.Keys;

    public long? TrailedBy(int slot) => bySlot[slot].Group.Height is not NoTrade and var height ? Flip(height) : null;

    public void Add(int slot, long distance, long? trailed)
    {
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
        Detach(stop.Group.Height).Stops.Remove((stop.Distance, slot));
        Attach(stop.Group);
    }

    /// <summary>Raises every stop that trails a lower height than this trade's.</summary>
    public void Follow(long price)
    {
        long height = Flip(price);
        if (lowest >= height)
            return;
        var merged = Detach(heights.Min);
        while (heights.Count > 0 && heights.Min <= height)
            merged = Merge(merged, Detach(heights.Min));
        merged.Height = height;
        Attach(merged);
    }

    /// <summary>Takes out one stop that a trade at this price meets, if there is one.</summary>
    public int TakeMet(long price)
    {
        if (Flip(price) > firstTrigger)
            return Slot.None;
        int slot = byHeight[triggers.Max.Height].Stops.Min.Slot;
        Remove(slot);
        return slot;
    }

    private long Flip(long price) => side == Side.Sell ? price : -price;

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
        triggers.Remove((group!.Trigger, height));
        return group;
    }

    private void Attach(Group group)
    {
        if (group.Stops.Count > 0)
        {
            group.Trigger = (Int128)group.Height - group.Stops.Min.Distance;
            byHeight.Add(group.Height, group);
            heights.Add(group.Height);
            triggers.Add((group.Trigger, group.Height));
        }

        (lowest, firstTrigger) =
            heights.Count > 0 ? (heights.Min, triggers.Max.Trigger) : (long.MaxValue, Int128.MinValue);
    }

    private sealed class Group
    {
        public long Height { get; set; }

        public Int128 Trigger { get; set; }

        public SortedSet<(long Distance, int Slot)> Stops { get; } = [];
    }
}
