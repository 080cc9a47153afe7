using System.Diagnostics.CodeAnalysis;
using ActorExchange.Persistence.Databases;
using Npgsql;

namespace ActorExchange.Persistence.Postgres;

/// <summary>
/// The one connection that holds a host's advisory locks, for as long as it lives. It is tried every second. A
/// single host that has lost it must stop, and a node waits for a new one.
/// </summary>
[SuppressMessage("Usage", "CA2213", Justification = "Neither the semaphore nor the token creates a wait handle.")]
internal sealed class LockConnection : IDisposable
{
    // "AXCH" in ASCII.
    public const long HostKey = 0x41584348, SetUpKey = HostKey + 1, FoundingKey = HostKey + 2;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly SemaphoreSlim turn = new(1);
    private readonly CancellationTokenSource lost = new();
    private readonly PostgresDatabase database;
    private readonly NpgsqlConnection connection;

    private LockConnection(PostgresDatabase database, NpgsqlConnection connection) =>
        (this.database, this.connection) = (database, connection);

    /// <summary>Completes when the locks are released, and fails if they are lost.</summary>
    public Task Held => ended.Task;

    public CancellationToken Lost => lost.Token;

    /// <summary>Keeps other hosts off the database. A cluster's nodes share it.</summary>
    public static async Task<LockConnection> TakeAsync(PostgresDatabase database, bool isShared)
    {
        var connection = await database.Pool.OpenAloneAsync().ConfigureAwait(false);
        try
        {
            // The wait covers the moment that the server takes to notice a killed host.
            var function = isShared ? "pg_advisory_lock_shared" : "pg_advisory_lock";
            await connection.RunAsync($"SET lock_timeout = '3s'; SELECT {function}({HostKey})").ConfigureAwait(false);
        }
        catch (NpgsqlException error)
        {
            connection.Dispose();
            throw database.Refusal(error.SqlState == PostgresErrorCodes.LockNotAvailable
                ? DataDirectory.InUse
                : $"cannot be locked: {error.Message}");
        }
        var locks = new LockConnection(database, connection);
        _ = locks.WatchAsync(isShared ? NodeStore.EndStalledWriters : "SELECT 1");
        return locks;
    }

    /// <summary>Runs a statement, and returns its first value. If it fails, the locks count as lost.</summary>
    public async Task<object?> RunAsync(string sql)
    {
        await turn.WaitAsync().ConfigureAwait(false);
        try
        {
            if (!Held.IsCompleted)
                return await connection.RunAsync(sql).ConfigureAwait(false);
        }
        catch (NpgsqlException error)
        {
            ended.TrySetException(
                database.Refusal($"lost the connection that holds its lock: {Sql.CauseOf(error)}", error));
            _ = lost.CancelAsync();
        }
        finally
        {
            turn.Release();
        }
        await Held.ConfigureAwait(false);
        throw database.Refusal("is closed");
    }

    public void Dispose() => ended.TrySetResult();

    private async Task WatchAsync(string sql)
    {
        while (!Held.IsCompleted)
        {
            await ((Task)RunAsync(sql)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Held.WaitAsync(Interval).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        await turn.WaitAsync().ConfigureAwait(false);
        connection.Dispose();
        turn.Release();
    }
}
