using ActorExchange.Matching;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>LOBSTER's orderbook file, in which each row has the best levels after the message of that row.</summary>
internal static class LobsterBookFile
{
    private const int CellsInLevel = 4;
    private const long NoPrice = 9_999_999_999;

    /// <summary>The messages, and between them whatever else it takes to arrive at each row.</summary>
    public static IEnumerable<MarketRecord> Complete(IEnumerable<MarketRecord> messages, string path)
    {
        using var file = new RecordingFile(path);
        var rows = new CsvRows(file);
        if (!rows.Start() || rows.Width % CellsInLevel != 0)
            throw rows.Error($"an orderbook file has {CellsInLevel} cells for each level");
        var depth = rows.Width / CellsInLevel;
        using var next = rows.Records(hasHeader: rows[0] is not [>= '0' and <= '9', ..], rows.Width).GetEnumerator();
        var (book, isFirst) = (new LobsterLevels(depth), true);
        foreach (var message in messages)
        {
            if (!next.MoveNext())
                throw Faults.CutOff(rows.Position, "the file is cut off here, before the end of its message file");
            var row = Read(rows, depth);
            if (message.Kind == RecordKind.Add && row.GetValueOrDefault(LevelOf(message)) < message.Size)
                throw rows.Error("the row lacks the order that its message adds, so the two files do not match");
            if (isFirst)
                book.Match(Before(message, row), message.Time);
            isFirst = false;
            book.Apply(message);
            book.Match(row, message.Time);
            while (book.Output.TryDequeue(out var record))
                yield return record;
        }
    }

    private static (Side, long) LevelOf(MarketRecord message) => (message.Side!.Value, message.Price!.Value);

    private static Dictionary<(Side, long), long> Read(CsvRows row, int depth)
    {
        var levels = new Dictionary<(Side, long), long>(2 * depth);
        for (var cell = 0; cell < depth * CellsInLevel; cell += 2)
        {
            var side = cell % CellsInLevel == 0 ? Side.Sell : Side.Buy;
            var price = row.Whole(cell, "price", -NoPrice, NoPrice) * Prices.TenThousandth;
            if (row.Whole(cell + 1, "size", 0, uint.MaxValue) is > 0 and var size)
                levels[(side, price)] = size;
        }
        return levels;
    }

    private static Dictionary<(Side, long), long> Before(MarketRecord message, Dictionary<(Side, long), long> row)
    {
        var before = new Dictionary<(Side, long), long>(row);
        if (message.Kind is RecordKind.Add or RecordKind.Reduce or RecordKind.Delete or RecordKind.Fill)
        {
            var change = message.Kind == RecordKind.Add ? message.Size : -message.Size;
            before[LevelOf(message)] = row.GetValueOrDefault(LevelOf(message)) - change;
        }
        return before;
    }
}
