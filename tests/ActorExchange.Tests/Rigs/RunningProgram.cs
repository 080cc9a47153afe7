using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace ActorExchange.Tests;

/// <summary>A process of the real program, and what it has printed so far.</summary>
internal sealed class RunningProgram : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new(), errors = new();
    private readonly Task reading;

    public RunningProgram(ProcessStartInfo start, bool closeOutput = false)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start)!;
        if (closeOutput)
            process.StandardOutput.Close();
        reading = Task.WhenAll(
            closeOutput ? Task.CompletedTask : CopyAsync(process.StandardOutput, output),
            CopyAsync(process.StandardError, errors));
    }

    public int Id => process.Id;

    public StreamWriter Input => process.StandardInput;

    public string Output => Read(output);

    public string Errors => Read(errors);

    /// <summary>The complete lines of standard output, without the time that ends a report.</summary>
    public string[] Lines => WithoutTimes(Output);

    public static string[] WithoutTimes(string output) =>
        [.. output.Split('\n')[..^1].Select(line => line.StartsWith('#') ? line : line[..line.LastIndexOf(' ')])];

    public async Task<string[]> LinesAsync(int count)
    {
        await Wait.UntilAsync(() => Lines.Length >= count || reading.IsCompleted);
        return Lines;
    }

    /// <summary>Waits for a pattern on standard error, and returns its last group.</summary>
    public async Task<string> LoggedAsync(string pattern)
    {
        await Wait.UntilAsync(() => Regex.IsMatch(Errors, pattern) || reading.IsCompleted);
        var match = Regex.Match(Errors, pattern);
        Assert.True(match.Success, $"the program ended without logging /{pattern}/:\n{Errors}");
        return match.Groups[^1].Value;
    }

    /// <summary>Waits until <c>serve</c> is ready, and returns its Akka.Remote address.</summary>
    public Task<string> AddressAsync() => LoggedAsync(@"is ready on (\S+) ");

    public void Signal(string name) => ProcessSignal.Send(process, name);

    public async Task<(int Code, string Output, string Errors)> ExitAsync()
    {
        await Task.WhenAll(process.WaitForExitAsync(), reading).Soon();
        return (process.ExitCode, Output, Errors);
    }

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        if (!process.HasExited)
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    private static async Task CopyAsync(StreamReader from, StringBuilder to)
    {
        var buffer = new char[16 * 1024];
        while (await from.ReadAsync(buffer) is > 0 and var count)
        {
            lock (to)
                to.Append(buffer, 0, count);
        }
    }
}
