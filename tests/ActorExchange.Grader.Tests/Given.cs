using System.Text;
using ActorExchange.Grader.Checking;
using ActorExchange.Grader.Generating;
using ActorExchange.Grader.Scripts;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Tests;

/// <summary>Builds inputs from text in which ';' ends a line.</summary>
internal static class Given
{
    public static Script Script(string text) => ScriptParser.ReadScript(text.Replace(';', '\n'));

    public static Script CommandFiles(params string[] files)
    {
        var parser = new ScriptParser();
        foreach (var (index, text) in files.Index())
        {
            using var reader = Reader(text, $"client{index}");
            Assert.Null(parser.Read(reader));
        }

        return parser.JoinCommandFiles()!;
    }

    public static LineReader Reader(string text, string name) =>
        new(new MemoryStream(Encoding.UTF8.GetBytes(text.Replace(';', '\n'))), name);

    public static OutputLine[] Output(string text) => Output(text.Split(';', StringSplitOptions.RemoveEmptyEntries));

    public static OutputLine[] Output(IEnumerable<string> lines) =>
        [.. lines.Select((line, index) => OutputLine.Parse(line, index + 1) ?? throw new FormatException(line))];

    public static string Generated(GeneratorOptions options)
    {
        using var text = new StringWriter();
        Generator.Write(options, text);
        return text.ToString();
    }
}
