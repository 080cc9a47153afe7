using System.IO.Pipes;
using System.Text;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Tests;

public class LineReaderTests
{
    [Theory]
    [InlineData("a b\n\nc\n")]
    [InlineData("a b\r\n\r\nc\r\n")]
    [InlineData("a b\r\rc\r")]
    [InlineData("a b\n\r\nc")]
    [InlineData("\uFEFFa b\n\n\uFEFFc\n")]
    [InlineData("a b\r\n\r\nc\r\n\u001A")]
    [InlineData("a\u00A0b\n\nc\u001A")]
    public void Line_ends_marks_and_hard_spaces_read_like_clean_text(string text) =>
        AssertLines(Encoding.UTF8.GetBytes(text), "a b", "", "c");

    [Theory]
    [InlineData("utf-16", "\uFEFF")]
    [InlineData("utf-16", "")]
    [InlineData("utf-16BE", "\uFEFF")]
    [InlineData("utf-16BE", "")]
    [InlineData("utf-32", "\uFEFF")]
    [InlineData("utf-32BE", "\uFEFF")]
    public void Wide_encodings_are_recognised(string encoding, string mark) =>
        AssertLines(Encoding.GetEncoding(encoding).GetBytes(mark + "# café\r\nC 1\r\n"), "# café", "C 1");

    [Fact]
    public void A_legacy_byte_does_not_swallow_the_line_end() =>
        AssertLines(Encoding.Latin1.GetBytes("# café\nC 1\n"), "# caf\uFFFD", "C 1");

    [Theory]
    [InlineData(LineReader.MaxLineLength + 1)]
    [InlineData(100_000)]
    public void A_long_line_is_refused_once_and_the_next_is_read(int length)
    {
        var longest = new string('x', LineReader.MaxLineLength);
        var bytes = Encoding.UTF8.GetBytes($"{longest}\r\n{new string('y', length)}\r\nnext");
        using var reader = new LineReader(new MemoryStream(bytes), "in");

        Assert.Equal(longest, Next(reader));
        var error = Assert.Throws<InputException>(() => Next(reader));
        Assert.Equal("in:2: the line is longer than 4096 characters", error.Message);
        Assert.Equal(("next", 3), (Next(reader), reader.LineNumber));
    }

    [Theory]
    [InlineData("\n", "")]
    [InlineData("P\r", "P")]
    [InlineData("C 1\n", "C 1")]
    public async Task A_line_on_an_open_pipe_is_returned_at_once(string typed, string line)
    {
        using var keyboard = new AnonymousPipeServerStream(PipeDirection.Out);
        using var reader = new LineReader(new AnonymousPipeClientStream(keyboard.GetClientHandleAsString()), "pipe");
        keyboard.ClientSafePipeHandle.SetHandleAsInvalid();
        keyboard.Write(Encoding.UTF8.GetBytes(typed));

        Assert.Equal(line, await Task.Run(() => Next(reader)).WaitAsync(TimeSpan.FromSeconds(30)));
    }

    [Theory]
    [InlineData("missing.in", "missing.in: no such file")]
    [InlineData(".", ".: is a directory, not a file")]
    [InlineData("", "'': not a file name")]
    public void A_path_that_cannot_be_read_gives_the_cause(string path, string message) =>
        Assert.Equal(message, Assert.Throws<InputException>(() => LineReader.Open(path)).Message);

    [Fact]
    public void Quoted_text_is_short_and_cannot_drive_a_terminal()
    {
        Assert.Equal(@"'é\u001B[2J'", LineReader.Quote("é\u001B[2J"));
        Assert.Equal($"'{new string('x', 40)}...'", LineReader.Quote(new string('x', 41)));
    }

    private static void AssertLines(byte[] bytes, params string[] expected)
    {
        foreach (var stream in new[] { new MemoryStream(bytes), new OneByteAtATime(bytes) })
        {
            using var reader = new LineReader(stream, "in");
            var lines = new List<string>();
            while (Next(reader) is { } line)
                lines.Add(line);
            Assert.Equal(expected, lines);
        }
    }

    private static string? Next(LineReader reader) => reader.TryReadLine(out var line) ? line.ToString() : null;

    private sealed class OneByteAtATime(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) => base.Read(buffer[..1]);
    }
}
