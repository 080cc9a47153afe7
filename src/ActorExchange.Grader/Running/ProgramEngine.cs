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

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("replay-");
    private readonly CancellationTokenSource _abandon = new();
    private readonly UnixDomainSocketEndPoint _socket;
    private readonly Process _process;
    private readonly Task _draining;
    private string _lastErrors = "";

    /// <summary>Starts the program, or throws <see cref="InputException"/> if it cannot be run.</summary>
    public ProgramEngine(string path)
    {
        try
        {
            var socketPath = Path.Combine(_folder.FullName, "socket");
            _socket = new UnixDomainSocketEndPoint(socketPath);
            _process = Process.Start(new ProcessStartInfo(Path.GetFullPath(path), [socketPath])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Exception error) when (error is Win32Exception or ArgumentException)
        {
            _folder.Delete();
            throw new InputException($"cannot run the engine {path}: {WhyNotStarted(path, error)}", error);
        }

        _process.StandardInput.Close();
        (Output, var lines) = OutputPipe.Open();
        _draining = Task.WhenAll(ForwardOutputAsync(lines), KeepLastErrorsAsync());
    }

    public Stream Output { get; }

    public IEngineClient Connect(CancellationToken cancellation)
    {
        while (true)
        {
            if (SocketClient.TryConnect(_socket) is { } client)
                return client;
            cancellation.WaitHandle.WaitOne(RetryInterval);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    public async Task StopAsync()
    {
        await Task.WhenAny(_process.WaitForExitAsync(), Task.Delay(Grace));
        var killed = !_process.HasExited;

        // With its children, since a launcher script that does not `exec` leaves the real engine as one.
        _process.Kill(entireProcessTree: true);
        await _process.WaitForExitAsync();
        _abandon.CancelAfter(DrainLimit);
        await _draining.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var code = _process.ExitCode;
        Dispose();
        if (code != 0 && !(killed && code == KilledExitCode))
            throw new EngineException(DescribeCrash(code));
    }

    public void Dispose()
    {
        _process.Dispose();
        _abandon.Dispose();
        if (Directory.Exists(_folder.FullName))
            _folder.Delete(recursive: true);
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
        var errors = string.Concat(_lastErrors.Trim().Where(letter => letter == '\n' || !char.IsControl(letter)));
        return $"the engine exited with code {code}{signal}"
            + (errors.Length == 0 ? "" : $"\nits standard error ends:\n  {errors.Replace("\n", "\n  ")}");
    }

    private async Task ForwardOutputAsync(Stream lines)
    {
        await using (lines)
            await _process.StandardOutput.BaseStream.CopyToAsync(lines, _abandon.Token);
    }

    private async Task KeepLastErrorsAsync()
    {
        var buffer = new char[4096];
        while (await _process.StandardError.ReadAsync(buffer, _abandon.Token) is var count and > 0)
        {
            var text = string.Concat(_lastErrors, buffer.AsSpan(0, count));
            _lastErrors = text[Math.Max(0, text.Length - ErrorCharactersKept)..];
        }
    }
}
