using System.Data.Common;
using ActorExchange.Persistence.Databases;
using Npgsql;
using Serilog;

namespace ActorExchange.Persistence.Postgres;

/// <summary>A PostgreSQL database, which holds both the journal and the snapshots.</summary>
internal sealed class PostgresDatabase(NpgsqlConnectionStringBuilder settings, int partitions)
    : Database(NameOf(settings), partitions)
{
    private const string HasTables =
        "SELECT coalesce(to_regclass('exchange_store'), to_regclass('exchange_journal'), "
        + "to_regclass('exchange_snapshots')) IS NOT NULL";

    // A query, since to_regclass may answer from a cache that is older than the lock.
    private const string HasStoreTable =
        "SELECT count(*) > 0 FROM pg_tables WHERE tablename = 'exchange_store' "
        + "AND schemaname = ANY(current_schemas(false))";

    // One statement and no transaction around it, so that a host which stalls holds nothing in the database.
    private static readonly string Append = InsertEntry("$1, $2, $3, $4") + " ON CONFLICT DO NOTHING";

    // The first try may have been committed. Its row is then written anew, so that this commit waits for the replicas.
    private static readonly string AppendAgain = InsertEntry("$1, $2, $3, $4") + """
         ON CONFLICT (persistence_id, sequence_number) DO UPDATE SET created = $1
        WHERE exchange_journal.created = $1 AND exchange_journal.message = $4
        """;

    private bool hadTables;

    public ConnectionPool Pool { get; } = new(settings, NameOf(settings));

    public static PostgresDatabase At(string connectionString, int partitions)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(connectionString)
            {
                CommandTimeout = (int)Patience.TotalSeconds,
                NoResetOnClose = true,
                Multiplexing = false,
                MaxAutoPrepare = 64,
                ClientEncoding = "UTF8",
            };
            settings.ApplicationName ??= "actor-exchange";

            // Trying Kerberos unasked prints an error wherever its library is not installed.
            if (!settings.ShouldSerialize("GSS Encryption Mode"))
                settings.GssEncryptionMode = GssEncryptionMode.Disable;
            if (!string.IsNullOrWhiteSpace(settings.Host))
                return new PostgresDatabase(settings, partitions);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // Npgsql's message quotes the text, which may hold a password.
        }
        throw new StoreException(
            "the PostgreSQL connection string", "is not like Host=HOST;Database=NAME;Username=USER;Password=SECRET");
    }

    /// <summary>Looks at what no connection can set for itself. Data that is already there always opens.</summary>
    public async Task CheckServerAsync(bool hasData, ILogger log)
    {
        var encoding = await RunAsync("SHOW server_encoding").ConfigureAwait(false);
        if (encoding is not ("UTF8" or "SQL_ASCII"))
        {
            var cause = $"has the encoding {encoding}, which cannot hold every account's name";
            if (!hasData)
                throw Refusal($"{cause}: create it with ENCODING 'UTF8'");
            log.Warning("{Name:l} {Cause:l}: dump it, and restore it into one in UTF8", Name, cause);
        }
        foreach (var setting in (string[])["fsync", "full_page_writes"])
        {
            if (await RunAsync($"SHOW {setting}").ConfigureAwait(false) is "off")
                log.Warning("{Name:l} has {Setting:l} off, so a power cut can lose orders", Name, setting);
        }
    }

    /// <summary>Runs a statement that may be repeated, and returns its first value.</summary>
    public async Task<object?> RunAsync(string sql)
    {
        object? value = null;
        try
        {
            await Pool.UseAsync(
                Purpose.Bulk, async (connection, _) => value = await connection.RunAsync(sql).ConfigureAwait(false))
                .ConfigureAwait(false);
            return value;
        }
        catch (NpgsqlException error)
        {
            throw Refusal($"cannot be set up: {Sql.CauseOf(error)}", error);
        }
    }

    public override Task AppendAsync(string stream, long position, ReadOnlyMemory<byte> entry) =>
        AppendAsync(DateTime.UtcNow.Ticks, stream, position, entry, wasTried: false);

    /// <summary>Every try of one write has the same time of creation, by which it knows its own row.</summary>
    public Task AppendAsync(long created, string stream, long position, ReadOnlyMemory<byte> entry, bool wasTried) =>
        Pool.UseAsync(Purpose.Journal, async (connection, isRepeat) =>
        {
            using var command = new NpgsqlCommand(wasTried || isRepeat ? AppendAgain : Append, connection);
            command.Parameters.AddValues([created, stream, position, entry]);

            // Npgsql remembers it for the connection, so only the first costs a round trip.
            await command.PrepareAsync().ConfigureAwait(false);
            if (await command.ExecuteNonQueryAsync().ConfigureAwait(false) == 0)
                throw new IOException(PositionTaken);
        });

    public override Task ChangeAsync(Func<DbConnection, Task> change) =>
        Pool.UseAsync(Purpose.Bulk, async (connection, _) =>
        {
            using var transaction = await connection.BeginTransactionAsync().ConfigureAwait(false);
            await change(connection).ConfigureAwait(false);
            await transaction.CommitAsync().ConfigureAwait(false);
        });

    public override ValueTask DisposeAsync()
    {
        Pool.Dispose();
        return default;
    }

    protected override async Task<T?> ReadIfPresentAsync<T>(Func<DbConnection, Task<T>> read)
        where T : default
    {
        T? result = default;
        await Pool.UseAsync(Purpose.Bulk, async (connection, _) =>
        {
            if (hadTables = hadTables || await connection.RunAsync(HasTables).ConfigureAwait(false) is true)
                result = await read(connection).ConfigureAwait(false);
        }).ConfigureAwait(false);
        return result;
    }

    protected override async Task<bool> IsMarkedAsync(DbConnection connection) =>
        await connection.RunAsync(HasStoreTable).ConfigureAwait(false) is true;

    // The nodes of a cluster may start together, and take turns here. Compressing the values would only slow writes.
    protected override Task CreateIfMissingAsync() => RunAsync($"""
        DO $$ BEGIN
            PERFORM pg_advisory_xact_lock({LockConnection.SetUpKey});
            IF ({HasStoreTable}) THEN RETURN; END IF;
            {StoreTable}
            {JournalTable("BIGINT GENERATED ALWAYS AS IDENTITY", "BYTEA")}
            {SnapshotsTable("BYTEA")}
            {(Partitions > 1 ? IdTable.Create(Partitions) : "")}
            ALTER TABLE exchange_journal ALTER message SET STORAGE EXTERNAL;
            ALTER TABLE exchange_snapshots ALTER snapshot SET STORAGE EXTERNAL;
        END $$
        """);

    private static string NameOf(NpgsqlConnectionStringBuilder settings) =>
        $"PostgreSQL database {settings.Database ?? settings.Username} on {settings.Host}:{settings.Port}";
}
