using System.Runtime.InteropServices;

namespace ActorExchange.Matching.Storage;

/// <summary>Links the slots of each account's orders, so that a mass cancel need not look at anyone else's.</summary>
internal sealed class AccountLists
{
    private readonly Dictionary<int, int> _newest = [];
    private readonly List<ulong> _ids = [];

    // By slot. Writes to the links of Slot.None are never read.
    private Links[] _links = [];

    public void Add(int account, int slot)
    {
        if (slot >= _links.Length)
            Array.Resize(ref _links, slot + slot / 2 + 1);
        ref int newest = ref CollectionsMarshal.GetValueRefOrAddDefault(_newest, account, out _);
        _links[slot] = new Links { Older = newest };
        _links[newest].Newer = slot;
        newest = slot;
    }

    public void Remove(int account, int slot)
    {
        var links = _links[slot];
        _links[links.Older].Newer = links.Newer;
        if (links.Newer != Slot.None)
            _links[links.Newer].Older = links.Older;
        else if (links.Older != Slot.None)
            _newest[account] = links.Older;
        else
            _newest.Remove(account);
    }

    /// <summary>The account's ids in rising order, in a buffer that the next call reuses.</summary>
    public ReadOnlySpan<ulong> IdsOf(int account, in Pool<OrderEntry> orders)
    {
        _ids.Clear();
        _newest.TryGetValue(account, out int slot);
        for (; slot != Slot.None; slot = _links[slot].Older)
            _ids.Add(orders[slot].Id);
        _ids.Sort();
        return CollectionsMarshal.AsSpan(_ids);
    }

    private struct Links
    {
        public int Older, Newer;
    }
}
