using ActorExchange.Protocol;
using Npgsql;
using static ActorExchange.Persistence.Postgres.LockConnection;

namespace ActorExchange.Persistence.Postgres;

/// <summary>What only a node does with its store: founding the cluster, and writing through an outage.</summary>
internal sealed class NodeStore(PostgresDatabase database, NodeLock locks, TimeSpan writeTimeout)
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

    private readonly IdClaims claims = new(database);

    public NodeLock Lock => locks;

    /// <summary>
    /// Brings the tables of format 1 up to date, whole or not at all. Its nodes cannot read the new ones, so none of
    /// them may be running. Nodes that start together take turns, and do so before they take the hosts' lock.
    /// </summary>
    public static async Task MigrateAsync(PostgresDatabase database)
    {
        try
        {
            await database.RunAsync($"""
                DO $$ BEGIN
                    PERFORM pg_advisory_xact_lock({SetUpKey});
                    IF (SELECT format FROM exchange_store) = {database.Format} THEN RETURN; END IF;
                    SET LOCAL lock_timeout = '3s';
                    PERFORM pg_advisory_xact_lock({HostKey});
                    SET LOCAL lock_timeout = 0;
                    {IdTable.Migrate(database.Partitions)}
                    UPDATE exchange_store SET format = {database.Format};
                END $$
                """).ConfigureAwait(false);
        }
        catch (StoreException error)
            when (error.InnerException is PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable })
        {
            throw database.Refusal(
                "is in use by nodes of version 0.1.0, which cannot share a cluster with this one: stop them all first");
        }
    }

    /// <summary>
    /// True, and this node is then a member, only if no member of another cluster is connected. Akka by itself founds
    /// one whenever the other seed nodes are slow to answer, and the two would then fence each other's partitions.
    /// </summary>
    public Task<bool> TryFoundAsync() => TryJoinAsync($"""
        SELECT CASE WHEN pg_try_advisory_xact_lock({FoundingKey}) THEN pg_try_advisory_lock_shared({FoundingKey}) END
        """);

    /// <summary>Every member holds the founding lock shared. False while another node is trying to found.</summary>
    public Task<bool> TryMarkMemberAsync() => TryJoinAsync($"SELECT pg_try_advisory_lock_shared({FoundingKey})");

    public async Task AppendAsync(Partition partition, string stream, long position, ReadOnlyMemory<byte> entry)
    {
        var (created, tries) = (DateTime.UtcNow.Ticks, 0);
        await locks.RunThroughOutagesAsync(
            () => database.AppendAsync(created, stream, position, entry, wasTried: tries++ > 0), writeTimeout)
            .ConfigureAwait(false);
        locks.NoteEntry(partition, position);
    }

    /// <inheritdoc cref="IdClaims.ResolveAsync"/>
    public async Task<byte[]> ResolveAsync(string account, ulong[] ids, byte[] wanted)
    {
        byte[] owners = [];
        await locks.RunThroughOutagesAsync(
            async () => owners = await claims.ResolveAsync(account, ids, wanted).ConfigureAwait(false),
            writeTimeout).ConfigureAwait(false);
        return owners;
    }

    private async Task<bool> TryJoinAsync(string sql)
    {
        if (await locks.RunAsync(sql).ConfigureAwait(false) is not true)
            return false;
        locks.NoteMember();
        return true;
    }
}
