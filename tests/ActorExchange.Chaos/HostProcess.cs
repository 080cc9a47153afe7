using System.Collections.Concurrent;
using System.Diagnostics;
using ActorExchange.Tests;

namespace ActorExchange.Chaos;

/// <summary>The real host, launched again and again on one port and the same data.</summary>
internal sealed class HostProcess(string program, ScratchData data, params string[] options) : IDisposable
{
    private const int KeptWarnings = 30;

    private readonly ConcurrentQueue<string> warnings = new();
    private Process? process;
    private Task logging = Task.CompletedTask;
    private TaskCompletionSource ready = new();
    private volatile TaskCompletionSource? snapshotBegun;

    public string Program { get; set; } = program;

    /// <summary>A command that runs the program in its own place, such as in a network namespace.</summary>
    public string[] Prefix { get; init; } = [];

    /// <summary>The options that name its settings and its data directory.</summary>
    public string[] Files { get; init; } = data.Files;

    public string LastLine { get; private set; } = "";

    public int Port { get; } = FreePorts.Take();

    /// <summary>Whether its warnings are printed too, or only the cause of its end.</summary>
    public bool ShowsWarnings { get; init; } = true;

    /// <summary>The latest that were not printed.</summary>
    public IEnumerable<string> Warnings => warnings;

    /// <summary>How long the last full start took.</summary>
    public TimeSpan StartTime { get; private set; }

    public bool WasReady => ready.Task.IsCompleted;

    /// <summary>Whether it has logged the beginning of a snapshot's write, and not its end.</summary>
    public bool IsSavingSnapshot { get; private set; }

    public void Launch()
    {
        var start = data.Command([.. Prefix, Program, "serve", "--port", $"{Port}", .. options, .. Files]);
        start.RedirectStandardError = true;
        process?.Dispose();
        (ready, IsSavingSnapshot) = (new(TaskCreationOptions.RunContinuationsAsynchronously), false);
        process = Process.Start(start)!;
        logging = Task.Factory.StartNew(() => ReadLog(process.StandardError), TaskCreationOptions.LongRunning);
    }

    public async Task StartAsync()
    {
        var launched = Stopwatch.GetTimestamp();
        Launch();
        await WhileAliveAsync(ready.Task);
        StartTime = Stopwatch.GetElapsedTime(launched);
    }

    public Task NextSnapshotAsync() => (snapshotBegun = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    /// <summary>Waits for work, and fails if the host ends by itself first.</summary>
    public async Task WhileAliveAsync(Task work)
    {
        if (await Task.WhenAny(work, logging).WaitAsync(CrashTest.Patience) != work)
            throw Ended();
        await work;
    }

    public void EnsureRunning()
    {
        if (process!.HasExited)
            throw Ended();
    }

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        EnsureRunning();
        Stop();
    }

    public void Signal(string name) => ProcessSignal.Send(process!, name);

    /// <summary>Waits for it to end by itself, and returns its exit code.</summary>
    public async Task<int> ExitAsync()
    {
        await Task.WhenAll(process!.WaitForExitAsync(), logging).WaitAsync(CrashTest.Patience);
        return process.ExitCode;
    }

    public void Dispose()
    {
        Stop();
        process?.Dispose();
    }

    private IOException Ended() => new($"the host ended by itself: {LastLine}");

    private void Stop()
    {
        process?.Kill();
        process?.WaitForExit();
        logging.Wait();
    }

    private void ReadLog(StreamReader log)
    {
        while (log.ReadLine() is { } line)
        {
            LastLine = line;
            if (line.Contains(" is ready on "))
                ready.SetResult();
            else if (line.Contains("] Saving snapshot "))
                (IsSavingSnapshot, _) = (true, snapshotBegun?.TrySetResult());
            else if (line.Contains("] Saved snapshot "))
                IsSavingSnapshot = false;
            else if (line.StartsWith("exchange:", StringComparison.Ordinal)
                || (ShowsWarnings && !line.Contains(" INF] ") && !line.Contains(" DBG] ")))
                Console.WriteLine($"host: {line}");
            else if (line.Contains(" WRN] ") || line.Contains(" ERR] "))
                warnings.Enqueue(line);
            if (warnings.Count > KeptWarnings)
                warnings.TryDequeue(out _);
        }
    }
}
