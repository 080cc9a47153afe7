using ActorExchange.Actors.Durability;

namespace ActorExchange.Tests.Http;

/// <summary>A real store of history, whose reads can be made to wait or to fail.</summary>
internal sealed class FaultyStore(IHistoryStore store) : IHistoryStore
{
    public Func<Task> BeforeRead { get; set; } = () => Task.CompletedTask;

    public void Break() => BeforeRead = () => throw new IOException("the disk has failed");

    public void Mend() => BeforeRead = () => Task.CompletedTask;

    public async Task<List<StoredRow>> ReadAsync(KeyRange keys, int most, bool isBackwards = false)
    {
        await BeforeRead();
        return await store.ReadAsync(keys, most, isBackwards);
    }

    public Task WriteAsync(IReadOnlyList<StoredRow> rows, StoredRow head, byte[]? formerHead) =>
        store.WriteAsync(rows, head, formerHead);

    public Task<int> DeleteAsync(KeyRange keys, int most) => store.DeleteAsync(keys, most);

    public Task<int> DeleteOlderAsync(long time, int most) => store.DeleteOlderAsync(time, most);

    public Task ClearAsync() => store.ClearAsync();
}
