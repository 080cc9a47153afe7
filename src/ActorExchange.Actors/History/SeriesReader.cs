using ActorExchange.Actors.Durability;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.History;

namespace ActorExchange.Actors.History;

/// <summary>Reads what a <see cref="SeriesWriter"/> wrote.</summary>
internal sealed class SeriesReader(Reading reading, KeyPrefix series)
{
    // A quiet exchange has many small blocks, and a busy one few that are large.
    private const int MostBlocksAtOnce = 128;

    /// <summary>The rows within a look-up's numbers and times, newest first.</summary>
    public async IAsyncEnumerable<HistoryRow> ReadBackAsync(Lookup lookup)
    {
        var upTo = await LastBlockBeforeAsync(lookup.To, lookup.Before - 1);
        for (var most = 1; upTo > 0; most = Math.Min(2 * most, MostBlocksAtOnce))
        {
            var blocks = await reading.ReadAsync(series.UpTo(upTo), most, isBackwards: true);
            foreach (var row in blocks.SelectMany(block => Enumerable.Reverse(RowsOf(block))))
            {
                if (row.Time < lookup.From)
                    yield break;
                if (row.Number < lookup.Before && row.Time < lookup.To)
                    yield return row;
            }
            upTo = blocks.Count < most ? 0 : KeyPrefix.LastNumberOf(blocks[^1].Key) - 1;
        }
    }

    private static List<HistoryRow> RowsOf(StoredRow block)
    {
        var (rows, number, time) = (new List<HistoryRow>(), KeyPrefix.LastNumberOf(block.Key), 0L);
        for (var reader = new ByteReader(block.Value.Span); reader.HasMore;)
        {
            (number, time) = (number + (long)reader.Unsigned(), time + (long)reader.Unsigned());
            var length = reader.Record().Length;
            rows.Add(new(number, time, block.Value.Slice(reader.Position - length, length)));
        }
        return rows;
    }

    // Times rise with the numbers, so halving finds one with no second index to keep.
    private async Task<long> LastBlockBeforeAsync(long time, long upTo)
    {
        var (low, high) = (time == long.MaxValue ? upTo : 0, upTo);
        for (var probe = high; low < high; probe = high - ((high - low) / 2))
        {
            var found = await reading.ReadAsync(series.UpTo(probe), most: 1, isBackwards: true);
            if (found is not [var block] || block.Time < time)
                low = probe;
            else if (RowsOf(block)[0] is var row && row.Time < time)
                return row.Number;
            else
                high = row.Number - 1;
        }
        return high;
    }
}
