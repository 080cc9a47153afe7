using System.Text;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Scripts;

/// <summary>Reads grader scripts and plain command files, and tells them apart by their first line.</summary>
/// <param name="anyClientMayCancel">Lets a script cancel the order of another connection.</param>
internal sealed class ScriptParser(bool anyClientMayCancel = false)
{
    private readonly List<string> commandFiles = [];
    private readonly ScriptBuilder clients = new();

    /// <summary>Reads an input that must be a script.</summary>
    public static Script ReadScript(LineReader source) => new ScriptParser().Read(source)
        ?? throw new InputException($"{source.Name}: a script starts with the number of threads");

    public static Script ReadScript(string text)
    {
        using var source = new LineReader(new MemoryStream(Encoding.UTF8.GetBytes(text)), "script");
        return ReadScript(source);
    }

    /// <summary>Returns a script, or null for a command file, which waits for <see cref="JoinCommandFiles"/>.</summary>
    public Script? Read(LineReader source)
    {
        if (!TryReadFields(source, out var first))
            throw new InputException($"{source.Name}: there is no script or command in it");
        if (first.StartsWithDigit)
            return ReadThreads(source, first);

        ReadCommandFile(source, first);
        return null;
    }

    /// <summary>The command files read so far, as a script with one client each. Null if there were none.</summary>
    public Script? JoinCommandFiles() =>
        commandFiles.Count == 0 ? null : clients.Build(string.Join(" + ", commandFiles));

    private Script ReadThreads(LineReader source, Fields header)
    {
        var count = (int)header.Number("the number of threads", 1, Script.MaxThreads);
        header.End();

        var script = new ScriptBuilder();
        for (var thread = 0; thread < count; thread++)
            script.AddThread(source);
        while (TryReadFields(source, out var fields))
        {
            ReadAction(script, source, fields.Threads(count), ref fields);
            fields.End();
        }

        var built = script.Build(source.Name);
        Deadlock.Refuse(built);
        return built;
    }

    private void ReadAction(ScriptBuilder script, LineReader source, int[] threads, ref Fields fields)
    {
        var action = fields.Word();
        switch (action)
        {
            case "o" or "O":
                script.Connect(source, threads);
                break;
            case "x" or "X":
                script.Disconnect(source, threads);
                break;
            case ".":
                script.Add(source, threads, StepKind.Barrier, script.AddBarrier(threads.Length));
                break;
            case "w" or "W":
                script.Add(source, threads, StepKind.Wait, fields.Number("an order id"));
                break;
            case "s" when IsSleep(fields):
                var milliseconds = fields.Number("milliseconds", 0, Script.MaxSleepMilliseconds);
                script.Add(source, threads, StepKind.Sleep, milliseconds);
                break;
            default:
                var command = ReadCommand(action, ref fields)
                    ?? throw fields.Expected("o, x, B, S, C, ., s or w", action);
                foreach (var thread in threads)
                {
                    script.Send(source, thread, command);
                    if (!command.IsOrder && !anyClientMayCancel)
                        script.RequireOwner(source, thread, command.Id);
                }

                break;
        }
    }

    // A client's own file may cancel any id, since it cannot know what the other clients send.
    private void ReadCommandFile(LineReader source, Fields fields)
    {
        var thread = clients.AddThread(source);
        clients.Connect(source, [thread]);
        clients.JoinStart(source, thread);
        var expected = "the number of threads, or a command (B, S or C)";
        do
        {
            var verb = fields.Word();
            clients.Send(source, thread, ReadCommand(verb, ref fields) ?? throw fields.Expected(expected, verb));
            fields.End();
            expected = "a command (B, S or C)";
        }
        while (TryReadFields(source, out fields));
        commandFiles.Add(source.Name);
    }

    private static ScriptCommand? ReadCommand(ReadOnlySpan<char> verb, ref Fields fields) => verb switch
    {
        "B" or "b" => ReadOrder(Verb.Buy, ref fields),
        "S" or "s" => ReadOrder(Verb.Sell, ref fields),
        "C" or "c" => new ScriptCommand(Verb.Cancel, fields.Number("an order id")),
        _ => null,
    };

    // An engine prints nothing for a count of 0, so such a command could never be answered.
    private static ScriptCommand ReadOrder(Verb verb, ref Fields fields) => new(
        verb, fields.Number("an order id"), fields.Symbol(), fields.Number("a price"), fields.Number("a count", 1));

    // Tells `s 100` and `s 100 # nap` from a sell in lower case, even one such as `s 100 #1 9 5`.
    private static bool IsSleep(Fields fields)
    {
        if (fields.Word().IsEmpty || !fields.IsEmpty)
            return false;
        fields.RawWord();
        return !(fields.StartsWithDigit && !fields.Word().IsEmpty && fields.StartsWithDigit);
    }

    private static bool TryReadFields(LineReader source, out Fields fields)
    {
        fields = default;
        while (fields.IsEmpty && source.TryReadLine(out var line))
            fields = new Fields(line, source);
        return !fields.IsEmpty;
    }
}
