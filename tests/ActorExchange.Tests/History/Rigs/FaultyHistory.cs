using ActorExchange.Actors.Durability;

namespace ActorExchange.Tests.History;

/// <summary>A real store whose calls a test can hold up or fail, before they act or after.</summary>
internal sealed class FaultyHistory(IHistoryStore store) : IHistoryStore
{
    public Func<Task> BeforeRead { get; set; } = () => Task.CompletedTask;

    /// <summary>Called on both sides of every change.</summary>
    public Func<Task> AroundChange { get; set; } = () => Task.CompletedTask;

    public async Task<List<StoredRow>> ReadAsync(KeyRange keys, int most, bool isBackwards = false)
    {
        await BeforeRead();
        return await store.ReadAsync(keys, most, isBackwards);
    }

    public Task WriteAsync(IReadOnlyList<StoredRow> rows, StoredRow head, byte[]? formerHead) =>
        ChangeAsync(() => store.WriteAsync(rows, head, formerHead));

    public Task<int> DeleteAsync(KeyRange keys, int most) => ChangeAsync(() => store.DeleteAsync(keys, most)).Unwrap();

    public Task<int> DeleteOlderAsync(long time, int most) =>
        ChangeAsync(() => store.DeleteOlderAsync(time, most)).Unwrap();

    public Task ClearAsync() => ChangeAsync(store.ClearAsync);

    private async Task<T> ChangeAsync<T>(Func<T> change)
        where T : Task
    {
        await AroundChange();
        var done = change();
        await done;
        await AroundChange();
        return done;
    }
}
