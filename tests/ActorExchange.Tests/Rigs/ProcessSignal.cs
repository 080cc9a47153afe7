using System.Diagnostics;

namespace ActorExchange.Tests;

internal static class ProcessSignal
{
    /// <summary>Sends a signal by its name. After STOP, it returns only once the process stands still.</summary>
    public static void Send(Process target, string name)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {target.Id}"]);
        kill.WaitForExit();

        // One thread is chosen to take the signal, and the others run on until it gets a core.
        if (name == "STOP" && !SpinWait.SpinUntil(() => HasStopped(target), TimeSpan.FromMinutes(1)))
            throw new TimeoutException($"process {target.Id} has not stopped");
    }

    private static bool HasStopped(Process target) =>
        !OperatingSystem.IsLinux() || File.ReadAllText($"/proc/{target.Id}/status").Contains("State:\tT");
}
