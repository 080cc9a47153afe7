using ActorExchange.Actors.Durability;

namespace ActorExchange.Tests.Durability;

/// <summary>A real journal whose writes can be kept from being reported as done.</summary>
internal sealed class HeldJournal(IJournal journal) : IJournal
{
    private volatile TaskCompletionSource? gate;
    private long written;

    /// <summary>The position of the last entry on disk.</summary>
    public long Written => Interlocked.Read(ref written);

    /// <summary>How long each write takes to begin.</summary>
    public TimeSpan Delay { get; set; }

    public Func<Task> BeforeWrite { get; set; } = () => Task.CompletedTask;

    public IHistoryStore History { get; set; } = journal.History;

    public Task<ulong?> ChecksumAsync(long position) => journal.ChecksumAsync(position);

    public void Hold() => gate = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Release() => gate!.SetResult();

    public Task<Snapshot?> LoadSnapshotAsync(long upTo = long.MaxValue) => journal.LoadSnapshotAsync(upTo);

    public IAsyncEnumerable<byte[]> ReadAsync(long after) => journal.ReadAsync(after);

    public async Task AppendAsync(long position, ReadOnlyMemory<byte> entry)
    {
        await Task.Delay(Delay);
        await BeforeWrite();
        await journal.AppendAsync(position, entry);
        Interlocked.Exchange(ref written, position);
        await (gate?.Task ?? Task.CompletedTask);
    }

    public Task SaveSnapshotAsync(Snapshot snapshot) => journal.SaveSnapshotAsync(snapshot);
}
