using System.Data.Common;
using Npgsql;

namespace ActorExchange.Persistence.Databases;

/// <summary>
/// Keeps other hosts off a PostgreSQL database for as long as one connection lives. A cluster's nodes share it.
/// </summary>
internal sealed class AdvisoryLock : IDisposable
{
    // "AXCH" in ASCII.
    public const long Key = 0x41584348;

    // These free the locks of a dead machine.
    public const string KeepAlives =
        "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3;";

    // The wait covers the moment that the server takes to notice a killed host.
    private const string Settings = $"SET lock_timeout = '3s'; {KeepAlives}";

    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource released = new();

    private AdvisoryLock(Database database, NpgsqlConnection connection) => Held = WatchAsync(database, connection);

    /// <summary>Completes when the lock is released, and fails if it is lost.</summary>
    public Task Held { get; }

    public static async Task<AdvisoryLock> TakeAsync(PostgresDatabase database, bool isShared)
    {
        var connection = await database.ConnectAloneAsync().ConfigureAwait(false);
        string cause;
        try
        {
            var function = isShared ? "pg_advisory_lock_shared" : "pg_advisory_lock";
            await connection.RunAsync($"{Settings} SELECT {function}({Key})").ConfigureAwait(false);
            if (await connection.RunAsync("SHOW synchronous_commit").ConfigureAwait(false) is not "off")
                return new AdvisoryLock(database, connection);
            cause = "has synchronous_commit off, so it could lose acknowledged commands";
        }
        catch (DbException error)
        {
            cause = error.SqlState == PostgresErrorCodes.LockNotAvailable
                ? DataDirectory.InUse
                : $"cannot be locked: {error.Message}";
        }
        connection.Dispose();
        throw database.Refusal(cause);
    }

    public void Dispose()
    {
        released.Cancel();
        released.Dispose();
    }

    private async Task WatchAsync(Database database, NpgsqlConnection connection)
    {
        var stop = released.Token;
        try
        {
            while (true)
            {
                await connection.WaitAsync(PingInterval, stop).ConfigureAwait(false);
                await connection.RunAsync("SELECT 1").ConfigureAwait(false);
            }
        }
        catch (Exception error)
        {
            if (!stop.IsCancellationRequested)
                throw database.Refusal($"lost the connection that holds its lock: {database.WriteFault(error)}", error);
        }
        finally
        {
            connection.Dispose();
        }
    }
}
