using System.Diagnostics;
using System.Text;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Grader.Checking;
using ActorExchange.Grader.Running;
using ActorExchange.Grader.Scripts;
using ActorExchange.Host.Startup;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Commands;

/// <summary>Replays the scripts of one <c>replay</c> command in turn, and prints how each went.</summary>
internal sealed class ReplaySeries(Runner runner, Func<Script, Task<IEngine>> startEngine, int repeat, bool quiet)
{
    private readonly Stream output = StandardOutput.Open();
    private int passed;
    private int failed;
    private int refused;

    /// <summary>Returns the exit code. A bad file is reported, and the scripts after it still run.</summary>
    public async Task<int> RunAsync(string[] paths, ScriptParser parser)
    {
        foreach (var path in paths.SelectMany(FilesOf).ToList())
        {
            if (Read(path, parser) is { } script)
                await ReplayAsync(script);
        }

        if (parser.JoinCommandFiles() is { } clients)
        {
            if (this.refused == 0)
                await ReplayAsync(clients);
            else
                Console.Error.WriteLine($"exchange: {clients.Name}: not run, since a refused file may be a client too");
        }

        Print($"{this.passed} passed, {this.failed} failed{(this.refused > 0 ? $", {this.refused} refused" : "")}");
        return this.refused > 0 ? CommandLine.BadInput : this.failed > 0 ? CommandLine.Failed : 0;
    }

    private static string[] FilesOf(string path)
    {
        if (!Directory.Exists(path))
            return [path];
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        string[] files = [.. Directory.EnumerateFiles(path, "*.in", anyCase).Order(StringComparer.Ordinal)];
        return files.Length > 0 ? files : throw new InputException($"{path}: no *.in file can be found in this folder");
    }

    private Script? Read(string path, ScriptParser parser)
    {
        try
        {
            using var file = LineReader.Open(path);
            return parser.Read(file);
        }
        catch (InputException error)
        {
            Console.Error.WriteLine($"exchange: {error.Message}");
            refused++;
            return null;
        }
    }

    private async Task ReplayAsync(Script script)
    {
        // A signal must not leave an engine running, nor orders on a host.
        using var signals = new StopSignals();
        var clock = Stopwatch.StartNew();
        for (var run = 1; run <= repeat; run++)
        {
            if ((await RunOnceAsync(script, signals.Token)).Violation is not { } violation)
                continue;
            var which = repeat > 1 ? $" (run {run} of {repeat})" : "";
            Print($"FAIL {script.Name}{which}\n  {violation.ToString().Replace("\n", "\n  ")}");
            failed++;
            return;
        }

        passed++;
        var runs = repeat > 1 ? $"{repeat} runs of " : "";
        var commands = script.Commands.Count == 1 ? "1 command" : $"{script.Commands.Count:N0} commands";
        if (!quiet)
            Print($"PASS {script.Name} ({runs}{commands}, {clock.ElapsedMilliseconds:N0} ms)");
    }

    private async Task<Verdict> RunOnceAsync(Script script, CancellationToken stop)
    {
        try
        {
            return await runner.RunAsync(script, await startEngine(script), stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            throw new IOException($"interrupted during {script.Name}");
        }
    }

    private void Print(string text) => output.Write(Encoding.UTF8.GetBytes(text + "\n"));
}
