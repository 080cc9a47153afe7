using ActorExchange.Actors.Durability;

namespace ActorExchange.Actors.History;

/// <summary>
/// One partition's stored history, as its one writer has it. After any failure it is opened afresh, since what it
/// remembers may then be ahead of the store.
/// </summary>
internal sealed class Archive
{
    // So that checkpoints never take more than this on disk for each command, however large the state is.
    private const int CheckpointBytesPerCommand = 6;

    private readonly Lock gate = new();
    private readonly IJournal? journal;
    private readonly Filer filer;
    private Head head;
    private Head? inUse;
    private byte[]? headBytes;

    private Archive(IHistoryStore store, IJournal? journal, Head head, byte[]? headBytes) =>
        (Store, this.journal, filer, this.head, this.headBytes) =
            (store, journal, new(store, hasCheckpoints: journal is not null), head, headBytes);

    public IHistoryStore Store { get; }

    public Head Head => Volatile.Read(ref head);

    /// <summary>The oldest head whose rows a look-up may still read.</summary>
    public Head OldestInUse
    {
        get
        {
            lock (gate)
                return inUse ?? head;
        }
    }

    /// <inheritdoc cref="Head.LoadAsync" path="/exception"/>
    public static async Task<Archive> OpenAsync(IHistoryStore store, IJournal? journal)
    {
        if (await Head.LoadAsync(store, journal) is var (head, bytes))
            return new(store, journal, head, bytes);
        await store.ClearAsync();
        return new(store, journal, new Head(), headBytes: null);
    }

    /// <summary>Runs a look-up, and keeps its head's rows from being deleted meanwhile. One runs at a time.</summary>
    public async Task<T> ReadAsync<T>(Func<Head, Task<T>> read)
    {
        lock (gate)
            inUse = head;
        try
        {
            return await read(inUse);
        }
        finally
        {
            lock (gate)
                inUse = null;
        }
    }

    public async Task AppendAsync(List<Extract> extracts)
    {
        var (rows, run) = await filer.FileAsync(extracts, head.LastRun + 1);
        var checksum = await Head.ChecksumAsync(journal, extracts[^1].To);
        await CommitAsync(rows, head with
        {
            Place = extracts[^1].To,
            Time = Math.Max(head.Time, extracts[^1].Time),
            Checksum = checksum ?? throw new IOException("the journal lacks an entry that has run"),
            WorkSinceCheckpoint =
                head.WorkSinceCheckpoint + extracts.Sum(one => (long)one.Commands + Recovery.BatchWeight),
            Runs = run.Count == 0 ? head.Runs : [.. head.Runs, run],
            LastRun = run.Number,
        });
    }

    public bool NeedsCheckpoint(int leastWork) => journal is not null
        && head.WorkSinceCheckpoint >= Math.Max(leastWork, head.CheckpointBytes / CheckpointBytesPerCommand);

    /// <param name="snapshot">Of a place that is filed already.</param>
    public Task AddCheckpointAsync(Snapshot snapshot) => CommitAsync(
        snapshot.IsOversized ? [] : Checkpoints.RowsOf(snapshot),
        head with
        {
            WorkSinceCheckpoint = 0,
            CheckpointBytes = snapshot.IsOversized ? Array.MaxLength : snapshot.State.Length,
        });

    public async Task CommitAsync(List<StoredRow> rows, Head next)
    {
        var bytes = next.ToBytes();
        await Store.WriteAsync(rows, new(Head.Key, StoredRow.Timeless, bytes), headBytes);
        lock (gate)
            (head, headBytes) = (next, bytes);
    }
}
