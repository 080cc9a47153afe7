namespace ActorExchange.Tests;

/// <summary>Waiting for a condition. The limit only turns a hang into a failure; it measures nothing.</summary>
internal static class Wait
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public static Task UntilAsync(Func<bool> condition) => UntilAsync(() => Task.FromResult(condition()));

    public static async Task UntilAsync(Func<Task<bool>> condition)
    {
        using var limit = new CancellationTokenSource(Patience);
        while (!await condition())
            await Task.Delay(10, limit.Token);
    }

    public static Task<T> Soon<T>(this Task<T> task) => task.WaitAsync(Patience);

    public static Task Soon(this Task task) => task.WaitAsync(Patience);

    /// <summary>The next items of a stream.</summary>
    public static Task<List<T>> NextAsync<T>(this IAsyncEnumerable<T> stream, int count) =>
        stream.Take(count).ToListAsync().AsTask().Soon();

    public static async Task<T> NextAsync<T>(this IAsyncEnumerator<T> stream)
    {
        Assert.True(await stream.MoveNextAsync().AsTask().Soon(), "the stream ended");
        return stream.Current;
    }
}
