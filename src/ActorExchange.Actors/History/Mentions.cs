using System.Numerics;

namespace ActorExchange.Actors.History;

/// <summary>
/// One account's new entries for the index. A radix sort puts them in order of id, since it keeps each order's reports
/// in sequence, and takes a fraction of the time of a sort that compares.
/// </summary>
internal sealed class Mentions
{
    private const int DigitBits = 11, DigitMask = (1 << DigitBits) - 1;

    // Below this, counting the digits takes longer than comparing.
    private const int Few = 64;

    private (ulong Id, long Mark)[] entries = new (ulong, long)[Few], spare = [];
    private int count;

    public void Add(ulong id, long mark)
    {
        if (count == entries.Length)
            Array.Resize(ref entries, 2 * count);
        entries[count++] = (id, mark);
    }

    /// <summary>Adds them all to a run, and forgets them.</summary>
    public void MoveTo(IndexPages index, int account)
    {
        if (count < Few)
            entries.AsSpan(0, count).Sort();
        else
            SortByDigits();
        foreach (var (id, mark) in entries.AsSpan(0, count))
            index.Add(account, id, mark);
        count = 0;
    }

    private void SortByDigits()
    {
        var differing = 0UL;
        foreach (var (id, _) in entries.AsSpan(0, count))
            differing |= id ^ entries[0].Id;
        if (spare.Length < entries.Length)
            spare = new (ulong, long)[entries.Length];
        Span<int> places = stackalloc int[1 << DigitBits];
        while (differing != 0)
        {
            var shift = BitOperations.TrailingZeroCount(differing);
            SortByDigit(entries.AsSpan(0, count), spare, shift, places);
            (entries, spare, differing) = (spare, entries, differing & ~((ulong)DigitMask << shift));
        }
    }

    private static void SortByDigit(
        ReadOnlySpan<(ulong Id, long Mark)> from, Span<(ulong, long)> to, int shift, Span<int> places)
    {
        places.Clear();
        foreach (ref readonly var entry in from)
            places[(int)(entry.Id >> shift) & DigitMask]++;
        for (int digit = 0, start = 0; digit < places.Length; digit++)
            (places[digit], start) = (start, start + places[digit]);
        foreach (ref readonly var entry in from)
            to[places[(int)(entry.Id >> shift) & DigitMask]++] = entry;
    }
}
