using System.Runtime.CompilerServices;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.History;

/// <summary>
/// A sorted stretch of the index that leads from an order's id to its reports. Each write adds a run, and runs are
/// merged as they pile up. So an id costs the same whether ids rise or are random, and no page is ever rewritten.
/// </summary>
/// <param name="Number">Names its pages.</param>
/// <param name="Count">How many entries it has.</param>
/// <param name="FirstTime">Of the oldest report in it.</param>
/// <param name="LastTime">Of the newest.</param>
internal sealed record IndexRun(long Number, long Count, long FirstTime, long LastTime)
{
    /// <summary>A page's key ends with its last entry.</summary>
    public KeyPrefix Pages => KeyPrefix.Of(Shelf.Index, Number);

    public byte[] KeyOf(IndexEntry entry) => Pages.Then(entry.Account).Then((long)entry.Id).Then(entry.Mark).Bytes;

    /// <summary>The pages that have an entry or any later one.</summary>
    public KeyRange From(IndexEntry entry) => new(KeyOf(entry), Pages.All.Last);
}

/// <summary>A report that has changed an order.</summary>
/// <param name="Account">The order's.</param>
/// <param name="Id">The order's.</param>
/// <param name="Mark">Twice the report's sequence, and one more if it is routine.</param>
internal readonly record struct IndexEntry(int Account, ulong Id, long Mark)
{
    public long Sequence => Mark >> 1;

    /// <summary>Whether the next report of its like makes it needless. A quote has thousands of them.</summary>
    public bool IsRoutine => (Mark & 1) != 0;

    public static bool IsRoutineKind(ReportKind kind) =>
        kind is ReportKind.Rested or ReportKind.Modified or ReportKind.Waiting;

    public static long MarkOf(long sequence, ReportKind kind) => (sequence << 1) | (IsRoutineKind(kind) ? 1L : 0);

    /// <summary>Whether its order comes before another's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBefore(in IndexEntry other) => Account == other.Account ? Id < other.Id : Account < other.Account;
}

/// <summary>Cuts a run's entries into pages, each entry as steps from the one before.</summary>
internal sealed class IndexPages(IndexRun run)
{
    private const int PageBytes = 4000;

    private ByteWriter page = new();
    private (int Account, ulong Id, long Mark) last;

    /// <summary>The finished pages that the caller has not yet taken.</summary>
    public List<StoredRow> Rows { get; } = [];

    public long Count { get; private set; }

    public static void Read(ReadOnlySpan<byte> page, StructList<IndexEntry> entries)
    {
        entries.Clear();
        var (account, id, mark) = (0, 0UL, 0L);
        for (var reader = new ByteReader(page); reader.HasMore;)
        {
            var step = reader.Signed();
            if ((step & 1) != 0)
                (account, id) = (reader.Count(), 0);
            (id, mark) = (id + reader.Unsigned(), mark + (step >> 1));
            entries.Add() = new(account, id, mark);
        }
    }

    /// <summary>Takes entries in order of account, id and mark.</summary>
    public void Add(int account, ulong id, long mark)
    {
        var isNewAccount = account != last.Account;
        var bytes = page.Begin();
        bytes.Signed(((mark - last.Mark) << 1) | (isNewAccount ? 1L : 0));
        if (isNewAccount)
            bytes.Signed(account);
        bytes.Unsigned(id - (isNewAccount ? 0 : last.Id));
        page.End(bytes);
        (last.Account, last.Id, last.Mark) = (account, id, mark);
        Count++;
        if (page.Length < PageBytes)
            return;
        Finish();
        (page, last) = (new ByteWriter(PageBytes + 256), default);
    }

    public void Finish()
    {
        if (page.Length > 0)
            Rows.Add(new(run.KeyOf(new(last.Account, last.Id, last.Mark)), run.LastTime, page.Written));
    }
}
