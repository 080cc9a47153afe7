using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;

namespace ActorExchange.Actors.History;

/// <summary>Makes one run of several neighbours, a step at a time, so that a large merge holds up no write.</summary>
internal sealed class IndexMerge
{
    private const int PagesInStep = 512, PagesInRead = 16;

    private readonly List<Source> sources;
    private readonly IndexPages pages;

    public IndexMerge(IReadOnlyList<IndexRun> inputs, long number)
    {
        Inputs = inputs;
        Output = new(number, inputs.Sum(run => run.Count), inputs[0].FirstTime, inputs[^1].LastTime);
        (sources, pages) = ([.. inputs.Select(run => new Source(run))], new IndexPages(Output));
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<IndexRun> Inputs { get; }

    public IndexRun Output { get; }

    public bool IsDone => sources.Count == 0;

    /// <summary>The next pages of the output.</summary>
    public async Task<List<StoredRow>> StepAsync(IHistoryStore store)
    {
        pages.Rows.Clear();
        while (!IsDone && pages.Rows.Count < PagesInStep)
        {
            if (sources.Find(source => !source.HasEntry) is not { } empty)
                MergeUntilAPageEnds();
            else if (!await empty.TurnPageAsync(store))
                sources.Remove(empty);
        }
        if (IsDone)
            pages.Finish();
        return IsDone && pages.Count != Output.Count
            ? throw new InvalidDataException("pages of its index are missing")
            : pages.Rows;
    }

    // On a tie the older run goes first, which keeps an order's reports in sequence.
    private void MergeUntilAPageEnds()
    {
        ReadOnlySpan<Source> all = [.. sources];
        Source least;
        do
        {
            least = all[0];
            foreach (var source in all[1..])
                least = source.Entry.IsBefore(least.Entry) ? source : least;
            pages.Add(least.Entry.Account, least.Entry.Id, least.Entry.Mark);
        }
        while (least.MoveNext());
    }

    private sealed class Source(IndexRun run)
    {
        public IndexEntry Entry;

        private readonly StructList<IndexEntry> entries = new();
        private Queue<StoredRow> ahead = new();
        private KeyRange rest = run.Pages.All;
        private int at;

        public bool HasEntry => at < entries.Count;

        public bool MoveNext()
        {
            if (++at == entries.Count)
                return false;
            Entry = entries[at];
            return true;
        }

        public async Task<bool> TurnPageAsync(IHistoryStore store)
        {
            if (ahead.Count == 0)
                ahead = new(await store.ReadAsync(rest, PagesInRead));
            if (!ahead.TryDequeue(out var page))
                return false;
            IndexPages.Read(page.Value.Span, entries);
            (rest, at, Entry) = (rest with { First = [.. page.Key, 0] }, 0, entries[0]);
            return true;
        }
    }
}
