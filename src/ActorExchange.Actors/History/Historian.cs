using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using Akka.Event;

namespace ActorExchange.Actors.History;

/// <summary>
/// Keeps the history up with the pipeline, on a thread of its own. After a failure it begins again, and after damage
/// it begins from nothing. Readers wait here until it has what they need.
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

    public Backlog Backlog { get; } = new(journal is null ? WhenFull.Wait : WhenFull.DropOldest);

    public IHistoryStore Store { get; } = journal?.History ?? new MemoryHistory(settings.MemoryBytes);

    /// <summary>The time before which nothing is shown.</summary>
    public long Cutoff => Math.Max(settings.CutoffAt(clock), open?.Head.Cutoff ?? 0);

    public bool IsWell => trouble is null;

    /// <summary>In a few words, for any client. The log has the causes.</summary>
    public string State => trouble ?? "following the journal";

    /// <summary>Called after recovery, so that data which is refused stays as it was.</summary>
    public void Start(IPipelines pipelines) =>
        running = new SideThread("History writer").RunAsync(() => RunAsync(pipelines));

    /// <summary>For a standby, which must keep only what the journal's writer has yet to file.</summary>
    public async Task ForgetFiledAsync()
    {
        try
        {
            if (await Head.LoadAsync(Store, journal).ConfigureAwait(false) is var (head, _))
                Backlog.NextAfter(head.Place);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            // The writer mends the history, and the backlog has its bound meanwhile.
        }
    }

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

    private async Task RunAsync(IPipelines pipelines)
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
                await FollowAsync(open, pipelines);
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

    private async Task FollowAsync(Archive archive, IPipelines pipelines)
    {
        if (Backlog.End.IsBefore(archive.Head.Place))
            throw new IOException("it is ahead of this host, so another has taken over");
        var (upkeep, live) = (new Upkeep(archive, settings, clock), new Follower(archive, Backlog, settings));
        while (!stopping.IsCancellationRequested)
        {
            ThrowIfDamaged(archive);
            if (live.Next != archive.Head.Place)
                await ReplayAsync(archive, upkeep, live, pipelines);
            if (Backlog.DueIn <= TimeSpan.Zero)
                await live.TryFileAsync();
            Announce(trouble: null);
            if (await live.CheckpointIfDueAsync(pipelines.CheckpointAsync))
                Announce(trouble: null);
            if (!await upkeep.StepAsync())
                await Backlog.WaitAsync(upkeep.Interval);
        }
        await live.FileUpToAsync(Backlog.End);
    }

    // What was deleted, dropped or cut short by a crash comes from the journal, until the live backlog can take over.
    private async Task ReplayAsync(Archive archive, Upkeep upkeep, Follower live, IPipelines pipelines)
    {
        if (journal is null)
            throw new InvalidOperationException("part of it is missing, and there is no journal");
        if (archive.Head.Place == default)
            log.Warning("Building the history from the journal. Trading goes on, but look-ups and catching up wait");
        var (start, output) =
            (await journal.SnapshotOrNoneAsync(archive.Head.Place.Entries), new Backlog(WhenFull.Grow));
        await using var replay = await pipelines.StartReplayAsync(start, output);
        var replayed = new Follower(archive, output, settings);
        while (live.Next is var next && next != archive.Head.Place)
        {
            Announce($"being rebuilt: it has {archive.Head.Place.Entries} of {Backlog.End.Entries} journal entries");
            await replay.PlayAsync(journal, next.LastEntry, isEnough: () => output.IsLarge, stopping.Token);
            await replayed.FileUpToAsync(output.End);
            await replayed.CheckpointIfDueAsync(replay.CheckpointAsync);
            while (await upkeep.StepAsync())
                stopping.Token.ThrowIfCancellationRequested();
            ThrowIfDamaged(archive);
        }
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
