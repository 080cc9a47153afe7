using System.Text.Json;

namespace ActorExchange.Host.Export;

/// <summary>
/// One JSON object on each line. Decimals and ids are strings, since most readers would round a number.
/// </summary>
internal sealed class JsonLinesWriter(Stream output) : RowWriter(output)
{
    protected override string Escape(string text) => JsonEncodedText.Encode(text).Value;

    protected override void Append(int index, string? value, bool isNumber)
    {
        var quote = value is null || isNumber ? "" : "\"";
        Pending.Append(index == 0 ? "{\"" : ",\"").Append(Columns[index]).Append("\":");
        Pending.Append(quote).Append(value ?? "null").Append(quote);
        if (index == Columns.Length - 1)
            Pending.Append('}');
    }
}
