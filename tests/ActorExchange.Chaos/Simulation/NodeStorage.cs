using ActorExchange.Actors.Durability;

namespace ActorExchange.Chaos.Simulation;

/// <summary>One node's way to the database. It passes the node's traps, and ends with the node's life.</summary>
internal sealed class NodeStorage(Database database, Node node) : IJournal, IHistoryStore
{
    public IHistoryStore History => this;

    private Database Reached => node.IsDead ? throw new StorageFault("the node has crashed") : database;

    public Task<ulong?> ChecksumAsync(long position) => Reached.ChecksumAsync(position);

    public Task<Snapshot?> LoadSnapshotAsync(long upTo = long.MaxValue) => Reached.LoadSnapshotAsync(upTo);

    public async IAsyncEnumerable<byte[]> ReadAsync(long after)
    {
        var halfway = (after + database.Length) / 2;
        await foreach (var entry in Reached.ReadAsync(after))
        {
            if (after++ == halfway)
                await PassAsync(Stage.Replaying);
            yield return entry;
        }

        // For a replay that had no entries.
        await PassAsync(Stage.Replaying);
    }

    public async Task AppendAsync(long position, ReadOnlyMemory<byte> entry)
    {
        // Some writes are slow, so that batches pile up behind them and share an entry.
        if (position % 3 == 0)
            await Task.Delay(1);
        else
            await Task.Yield();
        await PassAsync(Stage.BeforeWrite);
        await node.Traps.PassAsync(Stage.InsideWrite);
        await database.AppendAsync(position, entry);
        await PassAsync(Stage.AfterWrite);
    }

    public async Task SaveSnapshotAsync(Snapshot snapshot)
    {
        await PassAsync(Stage.BeforeSnapshot);
        await database.SaveSnapshotAsync(snapshot);
        await PassAsync(Stage.AfterSnapshot);
    }

    public Task<List<StoredRow>> ReadAsync(KeyRange keys, int most, bool isBackwards = false) =>
        Reached.History.ReadAsync(keys, most, isBackwards);

    public async Task WriteAsync(IReadOnlyList<StoredRow> rows, StoredRow head, byte[]? formerHead)
    {
        await PassAsync(Stage.BeforeHistory);
        await database.WriteHistoryAsync(rows, head, formerHead);
        await PassAsync(Stage.AfterHistory);
    }

    public Task<int> DeleteAsync(KeyRange keys, int most) => Reached.History.DeleteAsync(keys, most);

    public Task<int> DeleteOlderAsync(long time, int most) => Reached.History.DeleteOlderAsync(time, most);

    public Task ClearAsync() => Reached.History.ClearAsync();

    private async Task PassAsync(Stage stage)
    {
        await node.Traps.PassAsync(stage);
        _ = Reached;
    }
}
