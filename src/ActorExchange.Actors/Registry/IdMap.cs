using System.Numerics;
using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;

namespace ActorExchange.Actors.Registry;

/// <summary>
/// Maps any 64-bit id to a value other than 0, by open addressing in one array. Removal shifts entries back, so endless
/// churn leaves no tombstones, and the array shrinks again when its entries have gone.
/// </summary>
internal sealed class IdMap
{
    private const int MinSlots = 4;
    private const int AlwaysKeptSlots = 1 << 16;
    private const ulong Golden = 0x9E3779B97F4A7C15;

    // Users choose their ids, and must not be able to choose ones that collide. No output depends on the order.
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64();

    private Entry[] entries = new Entry[MinSlots];
    private int shift = 64 - BitOperations.Log2(MinSlots);

    public int Count { get; private set; }

    /// <summary>The id's value, or 0.</summary>
    public ulong this[ulong id] => entries[Find(id)].Value;

    /// <summary>Sets bits in the id's value, adding the id if it is new, and returns the value from before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Or(ulong id, ulong bits)
    {
        ref var entry = ref entries[Find(id)];
        var before = entry.Value;
        entry = new Entry(id, before | bits);
        if (before == 0 && ++Count > entries.Length / 4 * 3 - 1)
            Resize(2 * entries.Length);
        return before;
    }

    /// <summary>Removes the id, and returns its value or 0.</summary>
    public ulong Remove(ulong id)
    {
        var slots = entries;
        var mask = slots.Length - 1;
        var hole = Find(id);
        var removed = slots[hole].Value;
        if (removed == 0)
            return 0;

        for (var at = (hole + 1) & mask; slots[at].Value != 0; at = (at + 1) & mask)
        {
            // An entry may fill the hole only if that does not put it before its home.
            if (((at - Home(slots[at].Id)) & mask) >= ((at - hole) & mask))
                (slots[hole], hole) = (slots[at], at);
        }
        slots[hole] = default;
        if (--Count < slots.Length / 16 && slots.Length > AlwaysKeptSlots)
            Resize(slots.Length / 4);
        return removed;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(ulong id) => Cache.Prefetch(ref entries[Home(id)]);

    /// <summary>The entries whose value passes a test, by rising id.</summary>
    public (ulong[] Ids, ulong[] Values) Sorted(Func<ulong, bool>? where = null)
    {
        var (ids, values) = (new List<ulong>(), new List<ulong>());
        foreach (var (id, value) in Count == 0 ? [] : entries)
        {
            if (value == 0 || where?.Invoke(value) == false)
                continue;
            ids.Add(id);
            values.Add(value);
        }
        var sorted = (Ids: ids.ToArray(), Values: values.ToArray());
        Array.Sort(sorted.Ids, sorted.Values);
        return sorted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Home(ulong id)
    {
        // Each four neighbouring ids have neighbouring slots, so that rising ids share their cache misses.
        var mixed = ((id >> 2) ^ Seed) * Golden;
        return (int)(((mixed ^ (mixed >> 32)) * Golden) >> shift) ^ (int)(id & 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(ulong id)
    {
        var slots = entries;
        var at = Home(id);
        while (slots[at].Value != 0 && slots[at].Id != id)
            at = (at + 1) & (slots.Length - 1);
        return at;
    }

    private void Resize(int slots)
    {
        var old = entries;
        (entries, shift) = (new Entry[slots], 64 - BitOperations.Log2((uint)slots));
        foreach (var entry in old)
        {
            if (entry.Value != 0)
                entries[Find(entry.Id)] = entry;
        }
    }

    private readonly record struct Entry(ulong Id, ulong Value);
}
