using System.Data.Common;
using LinqToDB;
using Npgsql;

namespace ActorExchange.Persistence.Databases;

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

    public override DataOptions PluginOptions =>
        new DataOptions().UseConnectionString(ProviderName.PostgreSQL95, settings.ConnectionString);

    public static PostgresDatabase At(string connectionString, int partitions)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(connectionString)
            {
                CommandTimeout = (int)Patience.TotalSeconds,
                NoResetOnClose = true,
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

    public bool IsCluster => Partitions > 1;

    public Task<NpgsqlConnection> ConnectAsync() => ConnectAsync(settings);

    /// <summary>A connection that is never shared, so that closing it ends its session on the server.</summary>
    public Task<NpgsqlConnection> ConnectAloneAsync() =>
        ConnectAsync(new(settings.ConnectionString) { Pooling = false, CommandTimeout = 10 });

    public override async Task DeleteAsync(string sql, params object[] values)
    {
        using var connection = await ConnectAsync(settings).ConfigureAwait(false);
        await connection.RunAsync(sql, values).ConfigureAwait(false);
    }

    public override void Dispose()
    {
        using var connection = new NpgsqlConnection(settings.ConnectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    protected override async Task<DbConnection?> OpenToReadAsync()
    {
        var connection = await ConnectAsync(settings).ConfigureAwait(false);
        var hasTables = false;
        try
        {
            hasTables = await connection.RunAsync(HasTables).ConfigureAwait(false) is true;
            return hasTables ? connection : null;
        }
        finally
        {
            if (!hasTables)
                connection.Dispose();
        }
    }

    protected override async Task<bool> IsMarkedAsync(DbConnection connection) =>
        await connection.RunAsync(HasStoreTable).ConfigureAwait(false) is true;

    // Compressing the values would only slow the writes.
    protected override async Task CreateIfMissingAsync()
    {
        using var connection = await ConnectAsync(settings).ConfigureAwait(false);

        // The nodes of a cluster may start together, and take turns here.
        using var transaction = await connection.BeginTransactionAsync().ConfigureAwait(false);
        await connection.RunAsync($"SELECT pg_advisory_xact_lock({AdvisoryLock.Key + 1})").ConfigureAwait(false);
        if (await IsMarkedAsync(connection).ConfigureAwait(false))
            return;
        await connection.RunAsync($"""
            {StoreTable}
            {JournalTable("BIGINT GENERATED ALWAYS AS IDENTITY", "BYTEA")}
            {SnapshotTable("BYTEA")}
            {(IsCluster ? IdClaims.Table : "")}
            ALTER TABLE exchange_journal ALTER message SET STORAGE EXTERNAL;
            ALTER TABLE exchange_snapshots ALTER snapshot SET STORAGE EXTERNAL;
            """).ConfigureAwait(false);
        await transaction.CommitAsync().ConfigureAwait(false);
    }

    protected override bool IsPositionTaken(DbException error) => error.SqlState == PostgresErrorCodes.UniqueViolation;

    private static string NameOf(NpgsqlConnectionStringBuilder settings) =>
        $"PostgreSQL database {settings.Database ?? settings.Username} on {settings.Host}:{settings.Port}";

    private async Task<NpgsqlConnection> ConnectAsync(NpgsqlConnectionStringBuilder to)
    {
        var connection = new NpgsqlConnection(to.ConnectionString);
        try
        {
            await connection.OpenAsync().ConfigureAwait(false);
            return connection;
        }
        catch (Exception error)
        {
            // Besides its own exceptions, Npgsql lets through those of sockets, TLS and certificate files.
            connection.Dispose();
            throw Refusal($"cannot connect: {WriteFault(error)}");
        }
    }
}
