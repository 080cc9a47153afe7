using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using Akka.Event;

namespace ActorExchange.Actors.History;

/// <summary>
/// Keeps the history up with the pipeline, which never waits for it. Whatever it lacks, because it was deleted,
/// damaged,
/// too slow or cut short by a crash, it gets by replaying the journal on a second pipeline.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The token's source has no timer and no wait handle.")]
internal sealed class Historian(HistorySettings settings, IJournal? journal, TimeProvider clock, ILoggingAdapter log)
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5), LongestPause = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource stopping = new();
    private volatile TaskCompletionSource progress = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Archive? open;
    private volatile Tuple<Archive, Exception>? damage;
    private volatile string? trouble;
    private Task running = Task.CompletedTask;

    /// <summary>Starts a pipeline that only replays, from a snapshot or from nothing.</summary>
    public delegate Task<IReplay> StartReplay(Snapshot? snapshot, Backlog output);

    public Backlog Backlog { get; } = new(journal is null ? WhenFull.Wait : WhenFull.DropOldest);

    public IHistoryStore Store { get; } = journal?.History ?? new MemoryHistory(settings.MemoryBytes);

    /// <summary>The time before which nothing is shown.</summary>
    public long Cutoff => Math.Max(settings.CutoffAt(clock), open?.Head.Cutoff ?? 0);

    public bool IsWell => trouble is null;

    /// <summary>In a few words, for any client. The log has the causes.</summary>
    public string State => trouble ?? "following the journal";

    /// <summary>Called after recovery, so that data which is refused stays as it was.</summary>
    public void Start(Func<Task<Snapshot>> capture, StartReplay startReplay) =>
        running = new SideThread("History writer").RunAsync(() => RunAsync(capture, startReplay));

    /// <summary>Files what has run, unless that takes a replay. The next start makes up for anything left.</summary>
    public async Task StopAsync()
    {
        await stopping.CancelAsync().ConfigureAwait(false);
        Backlog.Close();
        await running.WaitAsync(StopTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>The archive, once it holds everything up to a place.</summary>
    /// <exception cref="ExchangeException">That has taken too long.</exception>
    public async Task<Archive> ReachAsync(JournalPlace place, TimeSpan patience)
    {
        for (var start = Stopwatch.GetTimestamp(); ;)
        {
            var next = progress.Task;
            if (open is { } archive && IsSound(archive) && !archive.Head.Place.IsBefore(place))
                return archive;
            var left = patience - Stopwatch.GetElapsedTime(start);
            if (left <= TimeSpan.Zero || stopping.IsCancellationRequested)
                throw new ExchangeException(ExchangeError.HistoryUnavailable, $"the history is {trouble ?? "behind"}");
            Backlog.Hurry();
            await next.WaitAsync(left).Ended();
        }
    }

    /// <summary>Whether an archive is still the one in use, with no damage known.</summary>
    public bool IsSound(Archive archive) => archive == open && archive != damage?.Item1;

    /// <summary>A reader's word that the history must be rebuilt.</summary>
    public void OnDamaged(Archive archive, InvalidDataException cause)
    {
        if (IsSound(archive))
            damage = new(archive, cause);
        Backlog.Hurry();
    }

    public void OnUnreadable(Exception cause) => log.Warning("The history cannot be read: {0}", cause.Message);

    private async Task RunAsync(Func<Task<Snapshot>> capture, StartReplay startReplay)
    {
        var (pause, isDamaged) = (TimeSpan.Zero, false);
        while (true)
        {
            var start = Stopwatch.GetTimestamp();
            try
            {
                if (isDamaged)
                    await Store.ClearAsync();
                open = await Archive.OpenAsync(Store, journal);
                await FollowAsync(open, capture, startReplay);
                return;
            }
            catch (Exception error)
            {
                if (stopping.IsCancellationRequested)
                    return;
                (open, isDamaged) = (null, error is InvalidDataException || (isDamaged && open is null));
                trouble =
                    isDamaged ? "unusable, and will be rebuilt from the journal" : "behind, and cannot be written";
                log.Warning("The history is {0}; nothing is lost: {1}", trouble, error.Message);
            }
            pause = Stopwatch.GetElapsedTime(start) > LongestPause ? TimeSpan.Zero : pause;
            await Task.Delay(pause, stopping.Token).Ended();
            pause = TimeSpan.FromSeconds(Math.Clamp(2 * pause.TotalSeconds, 0.25, LongestPause.TotalSeconds));
        }
    }

    private async Task FollowAsync(Archive archive, Func<Task<Snapshot>> capture, StartReplay startReplay)
    {
        if (Backlog.End.IsBefore(archive.Head.Place))
            throw new IOException("it is ahead of this host, so another has taken over");
        var upkeep = new Upkeep(archive, settings, clock);
        while (!stopping.IsCancellationRequested)
        {
            ThrowIfDamaged(archive);
            if (Backlog.NextAfter(archive.Head.Place) != archive.Head.Place)
                await ReplayAsync(archive, upkeep, startReplay);
            if (Backlog.DueIn <= TimeSpan.Zero && Backlog.TakeAfter(archive.Head.Place) is { Count: > 0 } extracts)
                await archive.AppendAsync(extracts);
            Announce(trouble: null);
            if (archive.NeedsCheckpoint(settings.CheckpointEvery))
                await CheckpointAsync(archive, Backlog, await capture());
            if (!await upkeep.StepAsync())
                await Backlog.WaitAsync(upkeep.Interval);
        }
        await FileUpToAsync(archive, Backlog, Backlog.End);
    }

    private async Task ReplayAsync(Archive archive, Upkeep upkeep, StartReplay startReplay)
    {
        if (journal is null)
            throw new IOException("part of it is missing, and there is no journal");
        if (archive.Head.Place == default)
            log.Warning("Building the history from the journal. Trading goes on, but look-ups and catching up wait");
        var output = new Backlog(WhenFull.Grow);
        await using var replay =
            await startReplay(await journal.SnapshotOrNoneAsync(archive.Head.Place.Entries), output);
        while (Backlog.NextAfter(archive.Head.Place) is var next && next != archive.Head.Place)
        {
            Announce($"being rebuilt: it has {archive.Head.Place.Entries} of {Backlog.End.Entries} journal entries");
            await replay.PlayAsync(journal, next.LastEntry, () => output.IsLarge, stopping.Token);
            await FileUpToAsync(archive, output, output.End);
            if (archive.NeedsCheckpoint(settings.CheckpointEvery))
                await CheckpointAsync(
                    archive, output, await replay.CheckpointAsync());
            while (await upkeep.StepAsync())
                stopping.Token.ThrowIfCancellationRequested();
            ThrowIfDamaged(archive);
        }
    }

    private async Task CheckpointAsync(Archive archive, Backlog source, Snapshot snapshot)
    {
        // It must never be ahead of the head, whose checksum is what ties it to the journal.
        if (await FileUpToAsync(archive, source, new(snapshot.Position)))
            await archive.AddCheckpointAsync(snapshot);
        Announce(trouble);
    }

    private static async Task<bool> FileUpToAsync(Archive archive, Backlog source, JournalPlace place)
    {
        do
        {
            if (source.TakeAfter(archive.Head.Place) is not { Count: > 0 } extracts)
                break;
            await archive.AppendAsync(extracts);
        }
        while (archive.Head.Place.IsBefore(place));
        return !archive.Head.Place.IsBefore(place);
    }

    private void ThrowIfDamaged(Archive archive)
    {
        if (damage is var (damaged, cause) && damaged == archive)
            throw cause;
    }

    private void Announce(string? trouble)
    {
        (this.trouble, var reached) = (trouble, progress);
        progress = new(TaskCreationOptions.RunContinuationsAsynchronously);
        reached.SetResult();
    }
}

/// <summary>A second pipeline, which only replays.</summary>
internal interface IReplay : IAsyncDisposable
{
    /// <summary>Runs the next entries, up to a position or until it is told that they are enough for now.</summary>
    Task PlayAsync(IJournal journal, long upTo, Func<bool> isEnough, CancellationToken cancellation);

    Task<Snapshot> CheckpointAsync();
}
