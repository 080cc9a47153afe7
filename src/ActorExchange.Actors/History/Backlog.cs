using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace ActorExchange.Actors.History;

/// <summary>The extracts that wait to be filed, between the pipeline and the historian.</summary>
/// <param name="whenFull">What keeps it within its bound.</param>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore never creates a wait handle.")]
internal sealed class Backlog(WhenFull whenFull)
{
    // Large writes are cheap for each report, and a quiet exchange writes no more than once a second.
    private const long WriteBytes = 8 << 20, MaxBytes = 64 << 20;
    private static readonly TimeSpan MaxAge = TimeSpan.FromSeconds(1);

    private readonly Queue<Extract> extracts = new();
    private readonly SemaphoreSlim wakes = new(0, 1);
    private JournalPlace end;
    private long bytes, since;
    private bool isHurried, isClosed;

    /// <summary>The place after the last batch, whether or not its extract is still here.</summary>
    public JournalPlace End
    {
        get
        {
            lock (extracts)
                return end;
        }
    }

    public bool IsLarge => Volatile.Read(ref bytes) >= WriteBytes;

    /// <summary>Zero or less if a write is due, and null if there is nothing to write.</summary>
    public TimeSpan? DueIn
    {
        get
        {
            lock (extracts)
            {
                return isHurried || IsLarge ? TimeSpan.Zero
                    : extracts.Count > 0 ? MaxAge - Stopwatch.GetElapsedTime(since)
                    : null;
            }
        }
    }

    public void Add(Extract extract)
    {
        lock (extracts)
        {
            while (bytes > MaxBytes && whenFull == WhenFull.Wait && !isClosed)
                Monitor.Wait(extracts);
            while (bytes > MaxBytes && whenFull == WhenFull.DropOldest)
                bytes -= extracts.Dequeue().Bytes;
            if (extracts.Count == 0)
                since = Stopwatch.GetTimestamp();
            extracts.Enqueue(extract);
            (bytes, end) = (bytes + extract.Bytes, extract.To);
            if (extracts.Count == 1 || IsLarge)
                Wake();
        }
    }

    /// <summary>Where it can carry on from a place: there, or later if extracts are missing.</summary>
    public JournalPlace NextAfter(JournalPlace filed)
    {
        lock (extracts)
        {
            while (extracts.TryPeek(out var first) && first.From.IsBefore(filed))
                bytes -= extracts.Dequeue().Bytes;
            return extracts.TryPeek(out var next) ? next.From : filed.IsBefore(end) ? end : filed;
        }
    }

    /// <summary>As many extracts as make one write. None if the one that follows the place is missing.</summary>
    public List<Extract> TakeAfter(JournalPlace filed)
    {
        lock (extracts)
        {
            var (taken, left) = (new List<Extract>(), bytes - (2 * WriteBytes));
            for (var isNext = NextAfter(filed) == filed; isNext && extracts.Count > 0 && (bytes > left || taken is []);)
            {
                taken.Add(extracts.Dequeue());
                bytes -= taken[^1].Bytes;
            }
            isHurried &= extracts.Count > 0;
            Monitor.PulseAll(extracts);
            return taken;
        }
    }

    /// <summary>Makes a write due, since someone waits for it.</summary>
    public void Hurry()
    {
        lock (extracts)
        {
            isHurried = true;
            Wake();
        }
    }

    /// <summary>Nobody will take from it after its next write, so nothing may wait for room.</summary>
    public void Close()
    {
        lock (extracts)
        {
            isClosed = true;
            Monitor.PulseAll(extracts);
            Hurry();
        }
    }

    /// <summary>Returns when a write may be due, or after a time.</summary>
    public Task WaitAsync(TimeSpan most) =>
        wakes.WaitAsync((int)Math.Ceiling(Math.Clamp((DueIn ?? most).TotalMilliseconds, 0, most.TotalMilliseconds)));

    private void Wake()
    {
        if (wakes.CurrentCount == 0)
            wakes.Release();
    }
}

internal enum WhenFull
{
    /// <summary>The journal can give them again, so matching need not wait.</summary>
    DropOldest,

    /// <summary>Without a journal nothing can. Filing them is then only work in memory, and is soon done.</summary>
    Wait,

    /// <summary>Whoever fills it stops as soon as it is large.</summary>
    Grow,
}
