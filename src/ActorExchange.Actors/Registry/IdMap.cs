using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Actors.Registry;

/// <summary>
/// Maps any 64-bit id to a value other than the default, by open addressing in one array. Removal shifts entries back,
/// so endless churn leaves no tombstones, and the array shrinks again when its entries have gone.
/// </summary>
internal sealed class IdMap<T>
    where T : struct, IEquatable<T>
{
    private const int MinSlots = 4;
    private const int AlwaysKeptSlots = 1 << 16;
    private const ulong Golden = 0x9E3779B97F4A7C15;

    // Users choose their ids, and must not be able to choose ones that collide. No output depends on the order.
    private readonly ulong seed = (ulong)Random.Shared.NextInt64();

    private Entry[] entries = new Entry[MinSlots];
    private int shift = 64 - BitOperations.Log2(MinSlots);

    public int Count { get; private set; }

    /// <summary>The id's value, or the default.</summary>
    public T this[ulong id] { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => entries[Find(id)].Value; }

    /// <summary>The place of an id's value. For a new id it holds the default, which the caller must replace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Claim(ulong id)
    {
        ref var entry = ref entries[Find(id)];
        if (!entry.IsUsed)
        {
            if (++Count > entries.Length / 4 * 3 - 1)
                entry = ref GrowFor(id);
            entry.Id = id;
        }
        return ref entry.Value;
    }

    /// <summary>Removes the id, and returns its value or the default.</summary>
    public T Remove(ulong id)
    {
        var slots = entries;
        var mask = slots.Length - 1;
        var hole = Find(id);
        var removed = slots[hole].Value;
        if (!slots[hole].IsUsed)
            return default;

        for (var at = (hole + 1) & mask; slots[at].IsUsed; at = (at + 1) & mask)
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

    /// <summary>The entries, in no order that anything may depend on.</summary>
    public IEnumerable<(ulong Id, T Value)> Entries() =>
        Count == 0 ? [] : entries.Where(entry => entry.IsUsed).Select(entry => (entry.Id, entry.Value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Home(ulong id)
    {
        // Each four neighbouring ids have neighbouring slots, so that rising ids share their cache misses.
        var mixed = ((id >> 2) ^ seed) * Golden;
        return (int)(((mixed ^ (mixed >> 32)) * Golden) >> shift) ^ (int)(id & 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(ulong id)
    {
        var slots = entries;
        var at = Home(id);
        while (slots[at].IsUsed && slots[at].Id != id)
            at = (at + 1) & (slots.Length - 1);
        return at;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ref Entry GrowFor(ulong id)
    {
        Resize(2 * entries.Length);
        return ref entries[Find(id)];
    }

    private void Resize(int slots)
    {
        var old = entries;
        (entries, shift) = (new Entry[slots], 64 - BitOperations.Log2((uint)slots));
        foreach (var entry in old)
        {
            if (entry.IsUsed)
                entries[Find(entry.Id)] = entry;
        }
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private struct Entry
    {
        public ulong Id;
        public T Value;

        public readonly bool IsUsed => !Value.Equals(default);
    }
}
