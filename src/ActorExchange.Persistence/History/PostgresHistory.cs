using System.Data.Common;
using ActorExchange.Actors.Durability;
using ActorExchange.Persistence.Databases;
using ActorExchange.Persistence.Postgres;
using Npgsql;

namespace ActorExchange.Persistence.History;

/// <summary>A partition's history in the database of its journal.</summary>
internal sealed class PostgresHistory(PostgresDatabase database, int partition) : SqlHistory(database.Name, partition)
{
    // A commit need not wait for the disk, since the journal can give it again.
    private const string Relax = "SET LOCAL synchronous_commit = off";

    // A cluster's nodes take turns here. Compressing the values would only slow writes.
    private static readonly string Create = $"""
        DO $$ BEGIN
            PERFORM pg_advisory_xact_lock({LockConnection.SetUpKey});
            IF EXISTS (SELECT FROM pg_tables
                WHERE tablename = 'exchange_history' AND schemaname = ANY(current_schemas(false))) THEN RETURN; END IF;
            {Table("BYTEA")}
            ALTER TABLE exchange_history ALTER value SET STORAGE EXTERNAL;
        END $$
        """;

    private bool hadTable;

    protected override Task<List<StoredRow>> SelectAsync(string sql, object[] values) => UseAsync(async connection =>
    {
        var rows = new List<StoredRow>();
        try
        {
            using var command = CommandOf(connection, sql, values);
            await command.PrepareAsync().ConfigureAwait(false);
            hadTable = true;
            using var reader = await command.ExecuteReaderAsync().ConfigureAwait(false);
            while (await reader.ReadAsync().ConfigureAwait(false))
                rows.Add(Checked(new((byte[])reader[0], reader.GetInt64(1), (byte[])reader[3]), reader.GetInt64(2)));
        }
        catch (PostgresException missing) when (!hadTable && missing.SqlState == PostgresErrorCodes.UndefinedTable)
        {
            // The first start of this version creates it.
        }
        return rows;
    });

    protected override Task<int> CommitAsync(string claim, object[] values, IReadOnlyList<StoredRow> rows) =>
        InTransactionAsync(claim, values, async (connection, claimed) =>
        {
            if (claimed != 1)
                throw new IOException(Replaced);
            using var batch = new NpgsqlBatch(connection);
            var upsert = Upsert;
            foreach (var row in rows)
            {
                batch.BatchCommands.Add(new(upsert));
                batch.BatchCommands[^1].Parameters.AddValues(ValuesOf(row));
            }
            if (rows.Count == 0)
                return;
            await batch.PrepareAsync().ConfigureAwait(false);
            await batch.ExecuteNonQueryAsync().ConfigureAwait(false);
        });

    protected override Task<int> ChangeAsync(string sql, object[] values) =>
        InTransactionAsync(sql, values, (_, _) => Task.CompletedTask);

    protected override async Task<int> RemoveAllAsync()
    {
        await UseAsync(connection => connection.RunAsync(Create)).ConfigureAwait(false);
        return await ChangeAsync($"DELETE {Own}", []).ConfigureAwait(false);
    }

    protected override bool IsDamage(DbException error) => error.SqlState is PostgresErrorCodes.UndefinedTable
        or PostgresErrorCodes.DataCorrupted or PostgresErrorCodes.IndexCorrupted;

    private static NpgsqlCommand CommandOf(NpgsqlConnection connection, string sql, object[] values)
    {
        var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddValues(values);
        return command;
    }

    private Task<int> InTransactionAsync(string first, object[] values, Func<NpgsqlConnection, int, Task> then) =>
        UseAsync(async connection =>
        {
            using var transaction = await connection.BeginTransactionAsync().ConfigureAwait(false);
            await connection.RunAsync(Relax).ConfigureAwait(false);
            using var command = CommandOf(connection, first, values);
            var changed = await command.ExecuteNonQueryAsync().ConfigureAwait(false);
            await then(connection, changed).ConfigureAwait(false);
            await transaction.CommitAsync().ConfigureAwait(false);
            return changed;
        });

    private async Task<T> UseAsync<T>(Func<NpgsqlConnection, Task<T>> work)
    {
        T result = default!;
        await database.Pool.UseAsync(
            Purpose.History, async (connection, _) => result = await work(connection).ConfigureAwait(false))
            .ConfigureAwait(false);
        return result;
    }
}
