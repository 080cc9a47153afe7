using System.Globalization;

namespace ActorExchange.Tests.Fix;

/// <summary>A message as text: <c>tag=value</c>, with spaces between the fields of a pattern.</summary>
internal sealed class FixText(string raw)
{
    public (string Tag, string Value)[] Fields { get; } =
        [.. raw.Split('\u0001')[..^1].Select(field => field.Split('=', 2)).Select(field => (field[0], field[1]))];

    public string? this[int tag] => Array.Find(Fields, field => field.Tag == $"{tag}").Value;

    /// <summary>A whole message from fields such as <c>35=0 34=2</c>, with its length and checksum.</summary>
    public static string Frame(string fields, string version = "FIX.4.4")
    {
        var body = fields.Replace(' ', '\u0001') + '\u0001';
        var text = $"8={version}\u00019={body.Length}\u0001{body}";
        return $"{text}10={text.Sum(character => character) % 256:D3}\u0001";
    }

    public static string Time(DateTime time) => time.ToString("yyyyMMdd-HH:mm:ss.fff", CultureInfo.InvariantCulture);

    /// <summary>Adds what the dictionary demands of a request and no test cares about.</summary>
    public static string Completed(string fields) =>
        fields.Split(' ')[0] is "35=D" or "35=F" or "35=G" or "35=q" ? $"{fields} 60={Time(DateTime.UtcNow)}" : fields;

    /// <summary>Checks the next messages against patterns, and returns the last.</summary>
    public static async Task<FixText> ExpectAsync(Func<Task<FixText>> next, string[] patterns)
    {
        FixText last = null!;
        foreach (var pattern in patterns)
            last = (await next()).Is(pattern);
        return last;
    }

    public decimal Number(int tag) => decimal.Parse(this[tag]!, CultureInfo.InvariantCulture);

    /// <summary>The fields with these tags, in the message's order, as for a repeating group.</summary>
    public string All(params int[] tags) => string.Join(
        ' ',
        Fields.Where(field => tags.Any(tag => field.Tag == $"{tag}")).Select(field => $"{field.Tag}={field.Value}"));

    public bool Matches(string pattern) => Project(pattern) == pattern;

    /// <summary>Checks the pattern's fields. An empty value stands for a field that is absent.</summary>
    public FixText Is(string pattern)
    {
        Assert.True(Matches(pattern), $"expected {pattern}\nbut got  {Project(pattern)}\nin {this}");
        return this;
    }

    public FixText Says(string words)
    {
        Assert.Contains(words, this[58]);
        return this;
    }

    public override string ToString() => raw.Replace('\u0001', '|');

    private string Project(string pattern) => string.Join(' ', pattern.Split(' ')
        .Select(field => int.Parse(field.Split('=')[0], CultureInfo.InvariantCulture))
        .Select(tag => $"{tag}={this[tag]}"));
}
