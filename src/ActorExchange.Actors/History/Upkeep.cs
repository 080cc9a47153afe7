using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Settings;

namespace ActorExchange.Actors.History;

/// <summary>
/// What an archive needs besides its appends: merging its index, and deleting what is spare or too old.
/// </summary>
internal sealed class Upkeep(Archive archive, HistorySettings settings, TimeProvider clock)
{
    // Small enough that no append waits long behind a step.
    private const int RowsInStep = 500, CheckpointRowsInStep = 16;

    // Far more than there are when merging keeps up.
    private const int MostRuns = 100;

    // A run goes only when all of it is too old, so it covers a small part of what is kept.
    private readonly MergePolicy policy = new(
        archive.Store is MemoryHistory memory ? memory.MaxBytes / 400 : long.MaxValue,
        settings.Retention?.Ticks / 4 ?? long.MaxValue);

    private readonly List<IndexMerge> merges = [];
    private readonly HashSet<long> emptied = [];
    private long deletedUpTo;

    /// <summary>How long it may be left alone.</summary>
    public TimeSpan Interval { get; } = TimeSpan.FromSeconds(Math.Min(60, settings.Retention?.TotalSeconds / 10 ?? 60));

    private Head Head => archive.Head with { SpareRuns = [.. archive.Head.SpareRuns.Except(emptied)] };

    private bool IsBehind =>
        archive.Head.Runs.Count > MostRuns || (archive.Store is MemoryHistory memory && memory.Bytes > memory.MaxBytes);

    /// <summary>
    /// Does a little of each job, or more if appends have outrun it. False if there was nothing left to do.
    /// </summary>
    public async Task<bool> StepAsync()
    {
        while (await StepOnceAsync())
        {
            if (!IsBehind)
                return true;
        }
        return false;
    }

    private async Task<bool> StepOnceAsync() =>
        await ForgetAsync()
        | await MergeAsync()
        | await DeleteSpareRunsAsync();

    private async Task<bool> ForgetAsync()
    {
        var cutoff = Math.Max(archive.Head.Cutoff, settings.CutoffAt(clock) / Interval.Ticks * Interval.Ticks);
        cutoff = Math.Max(cutoff, (archive.Store as MemoryHistory)?.CutoffToFit() ?? 0);

        // A rebuild brings runs that are too old already.
        if (cutoff > archive.Head.Cutoff || archive.Head.Runs.Any(run => run.LastTime < cutoff))
        {
            deletedUpTo = 0;
            var kept = archive.Head.Runs.Where(run => run.LastTime >= cutoff);
            merges.RemoveAll(merge => merge.Inputs[0].LastTime < cutoff);
            await CommitAsync([], Head with { Cutoff = cutoff, Runs = [.. kept] });
        }
        var (time, store) = (archive.OldestInUse.Cutoff, archive.Store);
        if (time == deletedUpTo)
            return false;
        if (await store.DeleteOlderAsync(time, RowsInStep) == 0
            && await Checkpoints.DeleteOlderAsync(store, time, CheckpointRowsInStep) == 0)
            deletedUpTo = time;
        return true;
    }

    private async Task<bool> MergeAsync()
    {
        var head = Head;
        if (policy.Choose(head.Runs, run => merges.Exists(merge => merge.Inputs.Contains(run))) is { } inputs)
        {
            merges.Add(new IndexMerge(inputs, head.LastRun + 1));
            head = head with { LastRun = head.LastRun + 1, SpareRuns = [.. head.SpareRuns, head.LastRun + 1] };
        }

        // The newest goes first: it is the smallest, unless it is made of the others' output.
        if (merges is not [.., var next])
            return false;
        var pages = await next.StepAsync(archive.Store);
        if (next.IsDone)
        {
            merges.Remove(next);
            head = head with
            {
                Runs = [.. head.Runs.Select(run => run == next.Inputs[0] ? next.Output : run).Except(next.Inputs)],
                SpareRuns = [.. head.SpareRuns.Except([next.Output.Number]), .. next.Inputs.Select(run => run.Number)],
            };
        }
        await CommitAsync(pages, head);
        return true;
    }

    private async Task<bool> DeleteSpareRunsAsync()
    {
        var needed = archive.OldestInUse.Runs.Concat(merges.Select(merge => merge.Output)).Select(run => run.Number);
        var (spare, room) = (Head.SpareRuns.Except(needed).ToList(), RowsInStep);
        foreach (var run in spare.TakeWhile(_ => room > 0))
        {
            room -= await archive.Store.DeleteAsync(KeyPrefix.Of(Shelf.Index, run).All, room);
            if (room > 0)
                emptied.Add(run);
        }
        return spare.Count > 0;
    }

    private async Task CommitAsync(List<StoredRow> rows, Head head)
    {
        await archive.CommitAsync(rows, head);
        emptied.Clear();
    }
}
