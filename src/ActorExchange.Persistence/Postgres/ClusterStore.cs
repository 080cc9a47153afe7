using static ActorExchange.Persistence.Postgres.LockConnection;

namespace ActorExchange.Persistence.Postgres;

/// <summary>What only a cluster's store has: order ids, the right to found it, and an import from one host.</summary>
internal sealed class ClusterStore(PostgresDatabase database, LockConnection locks)
{
    /// <summary>
    /// A node that freezes in the middle of a write holds its rows, and whoever takes over would wait for it for ever.
    /// Such a write is not committed, and so not acknowledged: ending it loses nothing.
    /// </summary>
    public const string EndStalledWriters = """
        SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity
        WHERE usename = session_user AND wait_event_type = 'Client' AND xact_start < now() - interval '2 seconds'
        AND pid IN (
            SELECT unnest(pg_blocking_pids(pid)) FROM pg_stat_activity
            WHERE datname = current_database() AND wait_event = 'transactionid')
        """;

    // It is there for as long as an import is unfinished, so that no node starts on half a history.
    private const string ImportMark = "exchange_import_unfinished";

    public IdClaims IdClaims { get; } = new(database);

    /// <summary>Refuses a database that a node must not start on, and creates the tables if there are none.</summary>
    public async Task JoinAsync()
    {
        if (await database.RunAsync($"SELECT to_regclass('{ImportMark}') IS NOT NULL").ConfigureAwait(false) is true)
            throw database.Refusal("holds an import that did not finish: import again into an empty database");

        // Checked again, since another node may have created it meanwhile with another count of partitions.
        await database.PrepareAsync().ConfigureAwait(false);
        await database.CheckAsync().ConfigureAwait(false);
    }

    /// <summary>
    /// True, and this node is then a member, only if no member of another cluster is connected. Akka by itself founds
    /// one whenever the other seed nodes are slow to answer, and the two would then fence each other's partitions.
    /// </summary>
    public async Task<bool> TryFoundAsync() => await locks.RunAsync($"""
        SELECT CASE WHEN pg_try_advisory_xact_lock({FoundingKey}) THEN pg_try_advisory_lock_shared({FoundingKey}) END
        """).ConfigureAwait(false) is true;

    /// <summary>Every member holds the founding lock shared. False while another node is trying to found.</summary>
    public async Task<bool> TryMarkMemberAsync() =>
        await locks.RunAsync($"SELECT pg_try_advisory_lock_shared({FoundingKey})").ConfigureAwait(false) is true;

    public async Task BeginImportAsync()
    {
        if (await database.CheckAsync().ConfigureAwait(false))
            throw database.Refusal("already holds exchange data, and an import needs an empty database");
        await database.RunAsync($"CREATE TABLE IF NOT EXISTS {ImportMark} ()").ConfigureAwait(false);
        await database.PrepareAsync().ConfigureAwait(false);
    }

    public Task EndImportAsync() => database.RunAsync($"DROP TABLE IF EXISTS {ImportMark}");
}
