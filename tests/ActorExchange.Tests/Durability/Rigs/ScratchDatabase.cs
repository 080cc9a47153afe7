using ActorExchange.Persistence.Databases;
using Npgsql;

namespace ActorExchange.Tests.Durability;

/// <summary>A new database on a PostgreSQL server, which is dropped when it is disposed.</summary>
internal sealed class ScratchDatabase(string server) : IAsyncDisposable
{
    private readonly string name = $"test_{Guid.NewGuid():N}";

    public string ConnectionString => new NpgsqlConnectionStringBuilder(server) { Database = name }.ToString();

    public static async Task<ScratchDatabase> CreateAsync(string server, string encoding = "UTF8")
    {
        var database = new ScratchDatabase(server);
        await database.RunAsync($"CREATE DATABASE {database.name} TEMPLATE template0 LOCALE 'C' ENCODING {encoding}");
        return database;
    }

    /// <summary>
    /// Ends every connection and refuses new ones, as a server that is down does; or takes them again.
    /// </summary>
    public Task SetDownAsync(bool isDown) => RunAsync($"""
        ALTER DATABASE {name} ALLOW_CONNECTIONS {!isDown}; COMMIT;
        SELECT count(pg_terminate_backend(pid, 60000)) FROM (
            -- Those that wait go first, or they would get their lock and finish.
            SELECT pid FROM pg_stat_activity WHERE datname = '{name}' AND {isDown}
            ORDER BY wait_event_type IS DISTINCT FROM 'Lock') AS doomed
        """);

    public async ValueTask DisposeAsync() => await RunAsync($"DROP DATABASE {name} WITH (FORCE)");

    private async Task RunAsync(string sql)
    {
        await using var connection = new NpgsqlConnection(server);
        await connection.OpenAsync();
        await connection.RunAsync(sql);
    }
}
