using System.Numerics;

namespace ActorExchange.Actors.History;

/// <summary>
/// Chooses runs to merge: eight neighbours of about one size. So a look-up reads a few runs for each eightfold of the
/// history, and an entry is copied once for each.
/// </summary>
/// <param name="MaxCount">The most entries of a run. Like the next, it lets the oldest go as a whole run.</param>
/// <param name="MaxSpan">The most time that a run may cover.</param>
internal sealed record MergePolicy(long MaxCount, long MaxSpan)
{
    private const int Neighbours = 8, SmallNeighbours = 4, SmallCount = 2048;

    /// <summary>Null if nothing needs merging.</summary>
    public List<IndexRun>? Choose(IReadOnlyList<IndexRun> runs, Func<IndexRun, bool> isBusy)
    {
        foreach (var size in runs.Select(SizeOf).Distinct().Order())
        {
            var group = new List<IndexRun>();
            foreach (var run in runs)
            {
                var isFree = SizeOf(run) <= size && !isBusy(run);
                if (!isFree || !Fits(group, run))
                {
                    // A group that can never grow is as good as full.
                    if (isFree && group.Count > 1)
                        return group;
                    group.Clear();
                }
                if (isFree)
                    group.Add(run);
                if (group.Count(one => SizeOf(one) == size) == (size == 0 ? SmallNeighbours : Neighbours))
                    return group;
            }
        }
        return null;
    }

    private static int SizeOf(IndexRun run) =>
        run.Count < SmallCount ? 0 : 1 + (BitOperations.Log2((ulong)run.Count / SmallCount) / 3);

    private bool Fits(List<IndexRun> group, IndexRun next) => group is []
        || (group.Sum(run => run.Count) + next.Count <= MaxCount && next.LastTime - group[0].FirstTime <= MaxSpan);
}
