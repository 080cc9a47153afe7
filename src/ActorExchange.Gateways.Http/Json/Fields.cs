using System.Globalization;
using System.Text;
using System.Text.Json;
using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;
using static ActorExchange.Gateways.Http.Guards.ProblemException;

namespace ActorExchange.Gateways.Http.Json;

/// <summary>The named values of a body, a message or a URL, kept as their text so that no number is rounded.</summary>
internal sealed class Fields
{
    private readonly Dictionary<string, string?> values = [];

    public static Fields Parse(ReadOnlyMemory<byte> json)
    {
        try
        {
            var mark = Encoding.UTF8.Preamble;
            using var document = JsonDocument.Parse(json.Span.StartsWith(mark) ? json[mark.Length..] : json);
            if (document.RootElement.ValueKind != JsonValueKind.Object)
                throw new ProblemException(StatusCodes.Status400BadRequest, "expected one JSON object");
            var fields = new Fields();
            foreach (var property in document.RootElement.EnumerateObject())
                fields.Add(property.Name, TextOf(property));
            return fields;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The parser's own message quotes the input, which may hold a key.
            var cause = error is JsonException at
                ? $"at line {at.LineNumber + 1}, byte {at.BytePositionInLine + 1}"
                : "in UTF-8";
            throw new ProblemException(StatusCodes.Status400BadRequest, $"not valid JSON {cause}");
        }
    }

    public void Add(string name, string? value)
    {
        if (!values.TryAdd(name, value))
            throw BadField(name, "is given twice");
    }

    public Fields Only(params string[] names) => values.Keys.Except(names).FirstOrDefault() is { } unknown
        ? throw BadField(unknown, $"is unknown; expected {(names.Length == 0 ? "none" : string.Join(", ", names))}")
        : this;

    /// <summary>A null counts as absent.</summary>
    public bool Has(string name) => Find(name) is not null;

    public string? Find(string name) => values.GetValueOrDefault(name);

    public string Text(string name) => Find(name) ?? throw BadField(name, "is missing");

    public string Symbol() => Protocol.Packed.Symbol.From(Text("symbol")).IsValid
        ? Text("symbol")
        : throw BadField("symbol", Protocol.Packed.Symbol.Rule);

    public string Account() =>
        AccountName.IsValid(Text("account")) ? Text("account") : throw BadField("account", AccountName.Rule);

    public ulong Id(string name = "id") => Whole(name, 0, ulong.MaxValue);

    public int Count(string name, int max, int min = 1) => (int)Whole(name, (ulong)min, (ulong)max);

    public decimal Number(string name) =>
        !NumberText.TryParse(Text(name), out var amount) ? throw Expected(name, "a number, like 10.25")
        : amount == Amount.OutOfRange ? throw BadField(name, "has more than 18 digits, and numbers are never rounded")
        : amount.ToDecimal();

    public DateTimeOffset Time(string name)
    {
        try
        {
            return new DateTimeOffset(TimeText.Parse(Text(name)), TimeSpan.Zero);
        }
        catch (FormatException error)
        {
            throw BadField(name, error.Message);
        }
    }

    public decimal? NumberIfAny(string name) => Has(name) ? Number(name) : null;

    public int? CountIfAny(string name) => Has(name) ? Count(name, int.MaxValue) : null;

    public bool IsOn(string name) => Has(name) && Choice(name, ("true", true), ("false", false));

    public T Choice<T>(string name, params (string Word, T Value)[] choices)
    {
        foreach (var (word, value) in choices)
        {
            if (word.Equals(Text(name), StringComparison.OrdinalIgnoreCase))
                return value;
        }
        throw Expected(name, $"one of {string.Join(", ", choices.Select(choice => choice.Word))}");
    }

    public ProblemException Expected(string name, string what) =>
        BadField(name, $"{LineReader.Quote(Text(name))} is not {what}");

    private static string? TextOf(JsonProperty property) => property.Value.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.String => property.Value.GetString(),
        JsonValueKind.Object or JsonValueKind.Array => throw BadField(property.Name, "needs a single value"),
        _ => property.Value.GetRawText(),
    };

    private ulong Whole(string name, ulong min, ulong max) =>
        ulong.TryParse(Text(name), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number >= min && number <= max
            ? number
            : throw Expected(name, $"a whole number from {min} to {max}");
}
