using System.Runtime.InteropServices;
using ActorExchange.Actors.Durability;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.History;

/// <summary>Turns extracts into the rows of one write.</summary>
internal sealed class Filer(IHistoryStore store)
{
    private const int MaxTapesInMemory = 100_000;

    private readonly Dictionary<Symbol, Tape> tapes = [];
    private readonly Dictionary<int, SeriesWriter> orders = [];
    private readonly List<Tape> traded = [];
    private readonly List<ulong> ids = [];
    private readonly List<long> marks = [];
    private List<StoredRow> rows = [];

    /// <summary>The rows, and the run of the index among them, which may be empty.</summary>
    public async Task<(List<StoredRow> Rows, IndexRun Run)> FileAsync(List<Extract> extracts, long runNumber)
    {
        rows = [];
        if (tapes.Count > MaxTapesInMemory)
            tapes.Clear();
        foreach (var extract in extracts)
        {
            foreach (var notes in extract.Notes)
            {
                for (var rest = notes; FileNotes(ref rest, extract.Time) is { } unknown;)
                    tapes[unknown] = await Tape.LoadAsync(store, unknown).ConfigureAwait(false);
            }
        }
        traded.ForEach(tape => tape.Finish(rows));
        traded.Clear();
        foreach (var series in orders.Values)
            series.Finish();
        orders.Clear();

        var run = new IndexRun(runNumber, Count: 0, extracts[0].Time, extracts[^1].Time);
        var index = new IndexPages(run);
        var byAccount = extracts.SelectMany(extract => extract.Reports).GroupBy(one => one.Account, one => one.Run);
        foreach (var runs in byAccount.OrderBy(runs => runs.Key))
            FileReports(runs.Key, runs, index);
        index.Finish();
        return ([.. rows, .. index.Rows], run with { Count = index.Count });
    }

    /// <summary>Stops at the trade of a symbol whose tape must be read first, and returns that symbol.</summary>
    private Symbol? FileNotes(ref ReadOnlyMemory<byte> notes, long time)
    {
        for (var reader = new ByteReader(notes.Span); reader.HasMore;)
        {
            var start = reader.Position;
            if ((Note)reader.Byte() == Note.Order)
            {
                var account = reader.Count();
                ref var series = ref CollectionsMarshal.GetValueRefOrAddDefault(orders, account, out _);
                (series ??= new(KeyPrefix.Of(Shelf.Orders, account), rows)).Add(reader.Signed(), time, reader.Record());
                continue;
            }
            var symbol = reader.Symbol();
            if (!tapes.TryGetValue(symbol, out var tape))
            {
                notes = notes[start..];
                return symbol;
            }
            if (!tape.IsWriting)
                traded.Add(tape);
            tape.Add(time, reader.Record(), rows);
        }
        return null;
    }

    private void FileReports(int account, IEnumerable<Reports> runs, IndexPages index)
    {
        var (fills, blocks) = (new SeriesWriter(KeyPrefix.Of(Shelf.Fills, account), rows), new List<StoredRow>());
        foreach (var run in runs)
            StoredReports.Add(blocks, account, run, Skim(run, fills));
        fills.Finish();
        rows.AddRange(blocks);

        var sortedIds = CollectionsMarshal.AsSpan(ids);
        var theirReports = CollectionsMarshal.AsSpan(marks);
        sortedIds.Sort(theirReports);
        for (int at = 0, end = 0; at < sortedIds.Length; at++)
        {
            // The sort is not stable, so each order's reports are put back in sequence.
            while (end < sortedIds.Length && sortedIds[end] == sortedIds[at])
                end++;
            if (at == 0 || sortedIds[at - 1] != sortedIds[at])
                theirReports[at..end].Sort();
            index.Add(new(account, sortedIds[at], theirReports[at]));
        }
        ids.Clear();
        marks.Clear();
    }

    /// <returns>The time of the last report.</returns>
    private long Skim(Reports run, SeriesWriter fills)
    {
        var (sequence, last) = (run.First, 0L);
        for (var reader = new ByteReader(run.Bytes.Span); reader.HasMore; sequence++)
        {
            (var kind, last, var own, var incoming) = ReportCodec.Skim(reader.Record());
            if (kind == ReportKind.Traded)
                fills.Add(sequence, last, []);
            Mention(own, IndexEntry.MarkOf(sequence, kind));
            Mention(incoming, IndexEntry.MarkOf(sequence, kind));
        }
        return last;
    }

    private void Mention(ulong? order, long mark)
    {
        if (order is not { } id)
            return;
        ids.Add(id);
        marks.Add(mark);
    }
}
