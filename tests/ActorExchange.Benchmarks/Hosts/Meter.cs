using System.Diagnostics;

namespace ActorExchange.Benchmarks.Hosts;

/// <summary>Counts the answers that clients get from a host, once it has warmed up.</summary>
internal sealed class Meter
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private long answered;
    private volatile bool isWarm, isOver;

    public bool IsWarm => isWarm;

    /// <summary>Tells clients to stop sending. They still check the answers to all that they sent.</summary>
    public bool IsOver => isOver;

    public void Count(int answers) => Interlocked.Add(ref answered, answers);

    /// <summary>Runs the clients, and prints their rate and the host's processor time for each command.</summary>
    public static void Run(Trial trial, ServedHost host, int clients, Func<Meter, int, Task> client)
    {
        var meter = new Meter();
        var running = Enumerable.Range(0, clients).Select(number => Task.Run(() => client(meter, number))).ToArray();
        Thread.Sleep(trial.Duration);
        meter.isWarm = true;
        var (start, before, used) = (Stopwatch.GetTimestamp(), Volatile.Read(ref meter.answered), host.ProcessorTime);
        Thread.Sleep(trial.Duration);
        var (time, count) = (Stopwatch.GetElapsedTime(start), Volatile.Read(ref meter.answered) - before);
        used = host.ProcessorTime - used;
        meter.isOver = true;

        Task.WhenAll(running).WaitAsync(Patience).GetAwaiter().GetResult();
        if (count == 0)
            throw new IOException("the host answered nothing while it was measured");
        Console.WriteLine(
            $"commands_per_s={count / time.TotalSeconds:F0} host_cpu_ns={used.TotalNanoseconds / count:F0}");
    }
}
