using System.Runtime.InteropServices;

namespace ActorExchange.Matching.Storage;

/// <summary>Links the slots of each account's orders, so that a mass cancel need not look at anyone else's.</summary>
internal sealed class AccountLists
{
    private readonly Dictionary<int, int> newest = [];
    private readonly List<ulong> ids = [];
    private readonly List<int> slots = [];

    // By slot. Writes to the links of Slot.None are never read.
    private Links[] links = [];

    public void Add(int account, int slot)
    {
        if (slot >= links.Length)
            Array.Resize(ref links, slot + slot / 2 + 1);
        ref int newest = ref CollectionsMarshal.GetValueRefOrAddDefault(this.newest, account, out _);
        links[slot] = new Links { Older = newest };
        links[newest].Newer = slot;
        newest = slot;
    }

    public void Remove(int account, int slot)
    {
        var links = this.links[slot];
        this.links[links.Older].Newer = links.Newer;
        if (links.Newer != Slot.None)
            this.links[links.Newer].Older = links.Older;
        else if (links.Older != Slot.None)
            newest[account] = links.Older;
        else
            newest.Remove(account);
    }

    /// <summary>The account's slots by rising id, in a buffer that the next call reuses.</summary>
    public ReadOnlySpan<int> SlotsOf(int account, in Pool<OrderEntry> orders)
    {
        ids.Clear();
        slots.Clear();
        newest.TryGetValue(account, out int slot);
        for (; slot != Slot.None; slot = links[slot].Older)
        {
            ids.Add(orders[slot].Id);
            slots.Add(slot);
        }

        CollectionsMarshal.AsSpan(ids).Sort(CollectionsMarshal.AsSpan(slots));
        return CollectionsMarshal.AsSpan(slots);
    }

    private struct Links
    {
        public int Older, Newer;
    }
}
