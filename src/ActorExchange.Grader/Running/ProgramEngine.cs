using System.ComponentModel;
using System.Diagnostics;
using System.Net.Sockets;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Running;

/// <summary>Any engine program, started as the course's grader starts it: with a socket path as its argument.</summary>
internal sealed class ProgramEngine : IEngine, IDisposable
{
    private const int ErrorCharactersKept = 1000;
    private const int SignalExitBase = 128;
    private const int KilledExitCode = SignalExitBase + 9;

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(10);

    // Time for a line too many to show itself after the last answer.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(25);

    // A process that the engine left behind can hold its pipes open for ever.
    private static readonly TimeSpan DrainLimit = TimeSpan.FromSeconds(2);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("replay-");
    private readonly CancellationTokenSource abandon = new();
    private readonly UnixDomainSocketEndPoint socket;
    private readonly Process process;
    private readonly Task draining;
    private string lastErrors = "";

    /// <summary>Starts the program, or throws <see cref="InputException"/> if it cannot be run.</summary>
    public ProgramEngine(string path)
    {
        try
        {
            var socketPath = Path.Combine(folder.FullName, "socket");
            this.socket = new UnixDomainSocketEndPoint(socketPath);
            process = Process.Start(new ProcessStartInfo(Path.GetFullPath(path), [socketPath])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Exception error) when (error is Win32Exception or ArgumentException)
        {
            folder.Delete();
            throw new InputException($"cannot run the engine {path}: {WhyNotStarted(path, error)}", error);
        }

        process.StandardInput.Close();
        (Output, var lines) = OutputPipe.Open();
        draining = Task.WhenAll(ForwardOutputAsync(lines), KeepLastErrorsAsync());
    }

    public Stream Output { get; }

    public IEngineClient Connect(CancellationToken cancellation)
    {
        while (true)
        {
            if (SocketClient.TryConnect(socket) is { } client)
                return client;
            cancellation.WaitHandle.WaitOne(RetryInterval);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    public async Task StopAsync()
    {
        await Task.WhenAny(process.WaitForExitAsync(), Task.Delay(Grace));
        var killed = !process.HasExited;

        // With its children, since a launcher script that does not `exec` leaves the real engine as one.
        process.Kill(entireProcessTree: true);
        await process.WaitForExitAsync();
        abandon.CancelAfter(DrainLimit);
        await draining.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var code = process.ExitCode;
        Dispose();
        if (code != 0 && !(killed && code == KilledExitCode))
            throw new EngineException(DescribeCrash(code));
    }

    public void Dispose()
    {
        process.Dispose();
        abandon.Dispose();
        if (Directory.Exists(folder.FullName))
            folder.Delete(recursive: true);
    }

    private static string WhyNotStarted(string path, Exception error) => error switch
    {
        _ when Directory.Exists(path) => "it is a directory",
        _ when !File.Exists(path) => "no such file",
        Win32Exception { NativeErrorCode: 13 } => "it is not executable (chmod +x)",
        Win32Exception { NativeErrorCode: 2 } => "its interpreter or loader is missing",
        Win32Exception system => new Win32Exception(system.NativeErrorCode).Message,
        _ => "the temporary folder's path is too long for a socket (set TMPDIR)",
    };

    private string DescribeCrash(int code)
    {
        var signal = code > SignalExitBase ? $" (signal {code - SignalExitBase})" : "";
        var errors = string.Concat(lastErrors.Trim().Where(letter => letter == '\n' || !char.IsControl(letter)));
        return $"the engine exited with code {code}{signal}"
            + (errors.Length == 0 ? "" : $"\nits standard error ends:\n  {errors.Replace("\n", "\n  ")}");
    }

    private async Task ForwardOutputAsync(Stream lines)
    {
        await using (lines)
            await process.StandardOutput.BaseStream.CopyToAsync(lines, abandon.Token);
    }

    private async Task KeepLastErrorsAsync()
    {
        var buffer = new char[4096];
        while (await process.StandardError.ReadAsync(buffer, abandon.Token) is var count and > 0)
        {
            var text = string.Concat(lastErrors, buffer.AsSpan(0, count));
            lastErrors = text[Math.Max(0, text.Length - ErrorCharactersKept)..];
        }
    }
}
