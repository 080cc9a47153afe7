using System.Diagnostics;
using ActorExchange.Protocol;
using Npgsql;
using Serilog;
using static ActorExchange.Persistence.Postgres.LockConnection;

namespace ActorExchange.Persistence.Postgres;

/// <summary>
/// A node's hold on the cluster's database. When the server goes away, work waits here until it is back, and has shown
/// that it still has every entry which this node has seen.
/// </summary>
internal sealed class NodeLock : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly PostgresDatabase database;
    private readonly ILogger log;
    private readonly long[] seen;
    private volatile LockConnection current;
    private volatile Task<LockConnection> next;
    private volatile bool isMember;

    public NodeLock(PostgresDatabase database, LockConnection first, ILogger log)
    {
        (this.database, this.log, seen) = (database, log, new long[database.Partitions]);
        (current, next) = (first, Task.FromResult(first));
        database.Pool.Renew(first.Lost);
        _ = KeepAsync();
    }

    /// <summary>Completes when the lock is released, and fails if the server has come back without entries.</summary>
    public Task Held => ended.Task;

    public bool IsConnected => !current.Held.IsCompleted;

    /// <inheritdoc cref="LockConnection.RunAsync"/>
    public Task<object?> RunAsync(string sql) => current.RunAsync(sql);

    /// <summary>Unlike <see cref="IsConnected"/>, this cannot be a second out of date.</summary>
    public async Task<bool> AnswersAsync()
    {
        var asking = (Task)RunAsync("SELECT 1");
        await asking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return asking.IsCompletedSuccessfully;
    }

    /// <summary>From now on, a new connection takes the members' lock too.</summary>
    public void NoteMember() => isMember = true;

    /// <summary>Notes an entry that this node has written or read.</summary>
    public void NoteEntry(Partition partition, long position)
    {
        lock (seen)
            seen[partition.Index] = Math.Max(seen[partition.Index], position);
    }

    public async Task WhenConnectedAsync()
    {
        while ((await next.ConfigureAwait(false)).Held.IsCompleted)
            await Task.Delay(Pause).ConfigureAwait(false);
    }

    /// <summary>Runs work until it has succeeded.</summary>
    /// <param name="work">It must be safe to repeat, also while an earlier try goes on.</param>
    /// <param name="limit">How long it may take, or go on failing, while the server does answer.</param>
    public async Task RunThroughOutagesAsync(Func<Task> work, TimeSpan limit)
    {
        var (locks, since) = (current, Stopwatch.GetTimestamp());
        while (true)
        {
            await WhenConnectedAsync().ConfigureAwait(false);
            if (locks != current)
                (locks, since) = (current, Stopwatch.GetTimestamp());
            try
            {
                await work().WaitAsync(limit).ConfigureAwait(false);
                return;
            }
            catch (Exception error)
                when (IsLoss(error) && (locks.Held.IsCompleted || Stopwatch.GetElapsedTime(since) < limit))
            {
                await Task.Delay(Pause).ConfigureAwait(false);
            }
        }
    }

    public void Dispose()
    {
        ended.TrySetResult();
        current.Dispose();
    }

    private static bool IsLoss(Exception error) =>
        error is StoreException or NpgsqlException { IsTransient: true };

    private async Task KeepAsync()
    {
        try
        {
            while (true)
            {
                await current.Held.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                await (next = RegainAsync(current.Held.Exception?.InnerException)).ConfigureAwait(false);
            }
        }
        catch (StoreException error)
        {
            ended.TrySetException(error);
        }
    }

    private async Task<LockConnection> RegainAsync(Exception? cause)
    {
        for (var told = ""; !Held.IsCompleted; await Task.Delay(Pause).ConfigureAwait(false))
        {
            if (told != cause?.Message)
                log.Warning("Waiting for the database: {Cause:l}", told = cause?.Message);
            (LockConnection Locks, string? Fault) found;
            try
            {
                found = await ConnectAsync().ConfigureAwait(false);
            }
            catch (StoreException error)
            {
                cause = error;
                continue;
            }

            if (found.Fault is not null || Held.IsCompleted)
            {
                found.Locks.Dispose();
                throw database.Refusal(found.Fault ?? "is closed");
            }

            current = found.Locks;
            database.Pool.Renew(current.Lost);
            log.Information("The database is back");
            return current;
        }

        throw database.Refusal("is closed");
    }

    private async Task<(LockConnection, string? Fault)> ConnectAsync()
    {
        var locks = await TakeAsync(database, isShared: true).ConfigureAwait(false);
        if (isMember)
            await locks.RunAsync($"SELECT pg_advisory_lock_shared({FoundingKey})").ConfigureAwait(false);
        if (await locks.RunAsync("SELECT format FROM exchange_store").ConfigureAwait(false) is var format
            && !Equals(format, database.Format))
            return (locks, $"has come back in format {format}, not {database.Format}");
        for (var index = 0; index < seen.Length; index++)
        {
            var last = await locks.RunAsync($"""
                SELECT coalesce(max(sequence_number), 0) FROM exchange_journal
                WHERE persistence_id = '{new Partition(index, seen.Length).PersistenceId}'
                """).ConfigureAwait(false);
            if ((long)last! < Volatile.Read(ref seen[index]))
                return (locks, $"has come back with {last} of partition {index}'s {seen[index]} journal entries");
        }

        return (locks, null);
    }
}
