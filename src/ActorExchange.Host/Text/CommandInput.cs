using System.CommandLine;
using ActorExchange.Host.Startup;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Text;

/// <summary>Text commands from a file, a pipe or a terminal. A bad line is reported and skipped.</summary>
internal sealed class CommandInput(string? path) : IDisposable
{
    private readonly LineReader reader =
        path is null or "-" ? new LineReader(Console.OpenStandardInput(), "stdin") : LineReader.Open(path);

    private readonly OrderFile file = new();

    public int ExitCode { get; private set; }

    /// <summary>False if the next command may have to wait for its source.</summary>
    public bool HasLineReady => reader.HasLineReady;

    public static Argument<string?> FileArgument() => new("FILE")
    {
        Description = "The commands, one to a line. Without it they are read from standard input.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    /// <summary>Tells a person at a terminal what to type.</summary>
    public void Prompt()
    {
        if (path is null or "-" && !Console.IsInputRedirected)
            Console.Error.WriteLine("Type commands such as `B 1 GOOG 2700 10`, `C 1` or `P`. Ctrl-D ends.");
    }

    /// <summary>Reads one line, and is false at the end. The command is null if the line holds none.</summary>
    public bool TryRead(out ReadOnlySpan<char> account, out PackedCommand? command)
    {
        account = default;
        command = null;
        var line = ReadOnlySpan<char>.Empty;
        try
        {
            if (!reader.TryReadLine(out line))
            {
                file.End();
                return false;
            }
            if (reader.LineNumber == 1 && IsWorkbook(line))
            {
                Refuse("this is a workbook, not text: save the sheet as CSV");
                return false;
            }
            if (file.Parse(line, out account, out var parsed))
                command = parsed;
        }
        catch (FormatException error)
        {
            Refuse(line.Contains(TextDecoder.Unreadable) ? $"{error.Message} ({TextDecoder.Advice})" : error.Message);
        }
        catch (InputException error)
        {
            Report(error);
        }
        return true;
    }

    public void Refuse(string cause) => Report(reader.Error(cause));

    public void Dispose() => reader.Dispose();

    // The first bytes of a zip, as .xlsx and .ods are, and of an .xls.
    private static bool IsWorkbook(ReadOnlySpan<char> firstLine) =>
        firstLine.StartsWith("PK\u0003\u0004") || firstLine.StartsWith("\uFFFD\uFFFD\u0011");

    private void Report(InputException error)
    {
        Console.Error.WriteLine(error.Message);
        ExitCode = CommandLine.BadInput;
    }
}
