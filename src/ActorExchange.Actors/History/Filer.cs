using ActorExchange.Actors.Durability;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.History;

/// <summary>Turns extracts into the rows of one write.</summary>
internal sealed class Filer(IHistoryStore store, bool hasCheckpoints)
{
    private const int MaxTapesInMemory = 100_000;

    private readonly Dictionary<Symbol, Tape> tapes = [];
    private readonly Dictionary<int, SeriesWriter> orders = [];
    private readonly List<Tape> traded = [];
    private readonly Mentions mentions = new();
    private readonly ByteWriter repeats = new();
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
                    tapes[unknown] = await Tape.LoadAsync(store, unknown);
            }
            if (repeats.Length > 0 && hasCheckpoints)
                rows.Add(new(RepeatedIds.KeyOf(extract.From), StoredRow.Timeless, repeats.Written.ToArray()));
            repeats.Clear();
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
        var (account, series) = (0, (SeriesWriter?)null);
        for (var reader = new ByteReader(notes.Span); reader.HasMore;)
        {
            var start = reader.Position;
            switch ((Note)reader.Byte())
            {
                case Note.Order:
                    if ((int)reader.Signed() is var next && next != account)
                        (account, series) = (next, OrdersOf(next));
                    series!.Add(reader.Signed(), time, reader.Record());
                    break;
                case Note.RepeatedId:
                    repeats.Signed(reader.Signed());
                    break;
                case Note.Trade:
                    var symbol = reader.Symbol();
                    if (!tapes.TryGetValue(symbol, out var tape))
                    {
                        notes = notes[start..];
                        return symbol;
                    }
                    if (!tape.IsWriting)
                        traded.Add(tape);
                    tape.Add(time, reader.Record(), rows);
                    break;
            }
        }
        return null;
    }

    private SeriesWriter OrdersOf(int account) =>
        orders.TryGetValue(account, out var series) ? series : orders[account] =
            new(KeyPrefix.Of(Shelf.Orders, account), rows);

    private void FileReports(int account, IEnumerable<Reports> runs, IndexPages index)
    {
        var (fills, blocks) = (new SeriesWriter(KeyPrefix.Of(Shelf.Fills, account), rows), new List<StoredRow>());
        foreach (var run in runs)
            StoredReports.Add(blocks, account, run, Skim(run, fills));
        fills.Finish();
        rows.AddRange(blocks);
        mentions.MoveTo(index, account);
    }

    /// <returns>The time of the last report.</returns>
    private long Skim(Reports run, SeriesWriter fills)
    {
        var (sequence, time) = (run.First, 0L);
        Span<ulong> ids = [0, 0];
        for (var reader = new ByteReader(run.Bytes.Span); reader.HasMore; sequence++)
        {
            var count = ReportCodec.Skim(reader.Record(), out var kind, out time, ids);
            if (kind == ReportKind.Traded)
                fills.Add(sequence, time, []);
            foreach (var id in ids[..count])
                mentions.Add(id, IndexEntry.MarkOf(sequence, kind));
        }
        return time;
    }
}
