namespace ActorExchange.Actors.Durability;

/// <summary>A journal as if it had no snapshots, so that recovery replays all of its history.</summary>
internal sealed class WithoutSnapshots(IJournal journal) : IJournal
{
    public IHistoryStore History => journal.History;

    public Task<ulong?> ChecksumAsync(long position) => journal.ChecksumAsync(position);

    public Task<Snapshot?> LoadSnapshotAsync(long upTo = long.MaxValue) => Task.FromResult<Snapshot?>(null);

    public IAsyncEnumerable<byte[]> ReadAsync(long after) => journal.ReadAsync(after);

    public Task AppendAsync(long position, ReadOnlyMemory<byte> entry) => journal.AppendAsync(position, entry);

    public Task SaveSnapshotAsync(Snapshot snapshot) => Task.CompletedTask;
}
