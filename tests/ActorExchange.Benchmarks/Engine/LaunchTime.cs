using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ActorExchange.Benchmarks.Engine;

/// <summary>From an engine's launch to its line for a first order. Several engines take turns.</summary>
internal static class LaunchTime
{
    private const int Rounds = 15;

    public static void Run(string[] engines)
    {
        var medians = Timing.Medians(Rounds, [.. engines.Select(engine => (Func<TimeSpan>)(() => Launch(engine)))]);
        foreach (var (engine, median) in engines.Zip(medians))
            Console.WriteLine($"{median.TotalMilliseconds:F0} ms, {median / medians[0]:F2} of the first: {engine}");
    }

    private static TimeSpan Launch(string path)
    {
        var start = Stopwatch.GetTimestamp();
        using var engine = new SocketEngine([path]);
        using var socket = engine.Connect();
        socket.Send(MemoryMarshal.AsBytes([new Frame('B', 1, 1, 1, Frame.Named(0))]));
        engine.Await(1, 'B');
        return Stopwatch.GetElapsedTime(start);
    }
}
