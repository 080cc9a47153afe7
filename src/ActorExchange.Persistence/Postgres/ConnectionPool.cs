using System.Data;
using ActorExchange.Persistence.Databases;
using Npgsql;

namespace ActorExchange.Persistence.Postgres;

/// <summary>Each purpose has its own share of the connections, so that none can starve another.</summary>
internal enum Purpose
{
    Journal,
    Claims,
    History,

    /// <summary>Recovery, snapshots and set-up.</summary>
    Bulk,
}

/// <summary>A host's connections to PostgreSQL, each with the settings that the exchange depends on.</summary>
internal sealed class ConnectionPool : IDisposable
{
    /// <summary>With the one that holds the locks, this makes the 20 that the manual names.</summary>
    private static readonly int[] Shares = [8, 5, 3, 3];

    // A session's own value outlasts any reload of the server's. The join leaves out what an older server lacks, and
    // the keep-alives free the locks of a dead machine.
    private const string PinSettings = """
        SELECT set_config(name, pinned, false) FROM pg_settings JOIN (VALUES
            ('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on')),
            ('default_transaction_isolation', 'read committed'),
            ('statement_timeout', '0'), ('lock_timeout', '0'), ('transaction_timeout', '0'),
            ('idle_session_timeout', '0'), ('idle_in_transaction_session_timeout', '1min'),
            ('tcp_keepalives_idle', '10'), ('tcp_keepalives_interval', '5'), ('tcp_keepalives_count', '3')
        ) AS wanted (name, pinned) USING (name)
        """;

    private readonly SemaphoreSlim[] free = Array.ConvertAll(Shares, share => new SemaphoreSlim(share));
    private readonly NpgsqlConnectionStringBuilder settings;
    private readonly string place;
    private volatile Era era;

    public ConnectionPool(NpgsqlConnectionStringBuilder settings, string place)
    {
        (this.settings, this.place) = (settings, place);
        (settings.MinPoolSize, settings.MaxPoolSize) = (Math.Min(settings.MinPoolSize, Shares.Sum()), Shares.Sum());
        era = new(NewSource(), CancellationToken.None);
    }

    /// <summary>
    /// Run before a new connection is used. After a restart or a failover the server may lack entries, and the host's
    /// lock is what shows that there was none.
    /// </summary>
    public Func<Task>? Confirm { get; set; }

    /// <summary>
    /// Runs work on a connection, and once more on a new one if that one is lost, as an idle one may be at any time.
    /// The work is told whether it is the repeat.
    /// </summary>
    public async Task UseAsync(Purpose purpose, Func<NpgsqlConnection, bool, Task> work)
    {
        await free[(int)purpose].WaitAsync().ConfigureAwait(false);
        var (source, lost) = era;
        try
        {
            lost.ThrowIfCancellationRequested();
            await UseAsync(source, work).WaitAsync(lost).ConfigureAwait(false);
        }
        catch (Exception error) when (lost.IsCancellationRequested
            && error is OperationCanceledException or ObjectDisposedException)
        {
            throw new StoreException(place, "is out of reach");
        }
        finally
        {
            free[(int)purpose].Release();
        }
    }

    /// <summary>A connection that is never shared, so that closing it ends its session on the server.</summary>
    public Task<NpgsqlConnection> OpenAloneAsync()
    {
        NpgsqlConnectionStringBuilder alone = new(settings.ConnectionString) { Pooling = false, CommandTimeout = 10 };
        return OpenAsync(new NpgsqlConnection(alone.ConnectionString), PinSettings);
    }

    /// <summary>
    /// Goes on with new connections, until a token says that the server is lost. Work that is then under way is left
    /// behind, since a server that has merely fallen silent would hold it, and its share, for many minutes.
    /// </summary>
    public void Renew(CancellationToken lost) => Interlocked.Exchange(ref era, new(NewSource(), lost)).Source.Dispose();

    public void Dispose() => era.Source.Dispose();

    private NpgsqlDataSource NewSource() => new NpgsqlDataSourceBuilder(settings.ConnectionString)
        .UsePhysicalConnectionInitializer(_ => throw new NotSupportedException(), InitializeAsync)
        .Build();

    private async Task UseAsync(NpgsqlDataSource source, Func<NpgsqlConnection, bool, Task> work)
    {
        for (var isRepeat = false; ; isRepeat = true)
        {
            using var connection = await OpenAsync(source.CreateConnection()).ConfigureAwait(false);
            try
            {
                await work(connection, isRepeat).ConfigureAwait(false);
                return;
            }
            catch (NpgsqlException) when (!isRepeat && connection.State != ConnectionState.Open)
            {
                // Whatever ended this one has probably ended the idle ones too.
                source.Clear();
            }
        }
    }

    private async Task InitializeAsync(NpgsqlConnection connection)
    {
        await connection.RunAsync(PinSettings).ConfigureAwait(false);
        await (Confirm?.Invoke() ?? Task.CompletedTask).ConfigureAwait(false);
    }

    private async Task<NpgsqlConnection> OpenAsync(NpgsqlConnection connection, string? first = null)
    {
        try
        {
            await connection.OpenAsync().ConfigureAwait(false);
            if (first is not null)
                await connection.RunAsync(first).ConfigureAwait(false);
            return connection;
        }
        catch (Exception error)
        {
            // Besides its own exceptions, Npgsql lets through those of sockets, TLS and certificate files.
            connection.Dispose();
            throw error as StoreException ?? new StoreException(place, $"cannot connect: {Sql.CauseOf(error)}");
        }
    }

    private sealed record Era(NpgsqlDataSource Source, CancellationToken Lost);
}
