using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ActorExchange.Benchmarks.Hosts;

/// <summary>Any build's <c>exchange serve</c>, as a process of its own with new data and free loopback ports.</summary>
internal sealed class ServedHost : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();
    private readonly Process process;
    private string log = "";

    public ServedHost(Trial trial, string settings = "", params string[] options)
    {
        var config = Path.Combine(folder.FullName, "host.conf");
        File.WriteAllText(config, settings);
        var storage = trial.IsInMemory ? "--in-memory" : $"--data={Data}";
        process = Process.Start(
            new ProcessStartInfo(trial.Program, ["serve", "--port", "0", "--config", config, storage, .. options])
            {
                RedirectStandardError = true,
            })!;
    }

    /// <summary>Of Akka.Remote. It is logged when every listener is up.</summary>
    public string Address => Logged(@"ready on (\S+)");

    public string Data => Path.Combine(folder.FullName, "data");

    public TimeSpan ProcessorTime => Refreshed().TotalProcessorTime;

    public long PeakBytes => Refreshed().PeakWorkingSet64;

    /// <summary>Waits until the host is ready and has logged the pattern, and returns its group.</summary>
    public string Logged(string pattern)
    {
        while (!Regex.IsMatch(log, pattern) || !log.Contains("ready on", StringComparison.Ordinal))
            log += (process.StandardError.ReadLine() ?? throw new IOException($"the host has ended:\n{log}")) + "\n";
        return Regex.Match(log, pattern).Groups[1].Value;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        folder.Delete(recursive: true);
    }

    private Process Refreshed()
    {
        process.Refresh();
        return process;
    }
}
