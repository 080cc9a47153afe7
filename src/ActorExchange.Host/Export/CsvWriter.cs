namespace ActorExchange.Host.Export;

/// <summary>
/// CSV with a header. Only users' text is guarded against formulas, so a negative price stays a number.
/// </summary>
internal sealed class CsvWriter(Stream output) : RowWriter(output)
{
    public override void Begin(params string[] columns)
    {
        // Each partition of a cluster begins the same table.
        if (Columns.Length == 0)
            Pending.AppendJoin(',', columns).Append('\n');
        base.Begin(columns);
    }

    // A leading apostrophe gets one too, so that taking one off always gives the text back.
    protected override string Escape(string text)
    {
        var guard = text is ['=' or '+' or '-' or '@' or '\'', ..] ? "'" : "";
        return $"\"{guard}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    protected override void Append(int index, string? value, bool isNumber) =>
        Pending.Append(index == 0 ? "" : ",").Append(value);
}
