namespace ActorExchange.Actors.Durability;

/// <summary>The state of a whole pipeline after the first <paramref name="Position"/> entries of its journal.</summary>
internal sealed record Snapshot(long Position, byte[] State)
{
    /// <summary>The state was too large to capture, and is left out.</summary>
    public bool IsOversized => State.Length == 0;
}

/// <summary>One partition's stored stream. Entries are numbered from 1, and are opaque bytes here.</summary>
internal interface IJournal
{
    /// <summary>What is derived from the entries, for look-ups.</summary>
    IHistoryStore History { get; }

    /// <summary>What tells an entry from any other at its position. Null if the journal is not that long.</summary>
    Task<ulong?> ChecksumAsync(long position);

    /// <summary>The newest that includes no entry after a position.</summary>
    Task<Snapshot?> LoadSnapshotAsync(long upTo = long.MaxValue);

    IAsyncEnumerable<byte[]> ReadAsync(long after);

    /// <summary>
    /// Completes once the entry is on disk, and keeps none of its bytes. There is one call at a time. After a failure
    /// there is none, unless it has turned out that the position was taken.
    /// </summary>
    Task AppendAsync(long position, ReadOnlyMemory<byte> entry);

    /// <summary>
    /// It may decline a snapshot, since the entries hold everything. To throw is to stop the exchange.
    /// </summary>
    Task SaveSnapshotAsync(Snapshot snapshot);
}

internal static class Journals
{
    /// <summary>For a replay that can as well start from the first entry, and would rather than fail.</summary>
    public static async Task<Snapshot?> SnapshotOrNoneAsync(this IJournal journal, long upTo)
    {
        try
        {
            return await journal.LoadSnapshotAsync(upTo).ConfigureAwait(false);
        }
        catch (IOException)
        {
            return null;
        }
    }
}
