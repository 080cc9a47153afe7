using System.Diagnostics;

namespace ActorExchange.Benchmarks;

internal static class Timing
{
    /// <summary>Times some work, after collecting whatever garbage its preparation left.</summary>
    public static TimeSpan Of(Action work)
    {
        GC.Collect();
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start);
    }

    public static void PrintPercentiles(IEnumerable<double> microseconds)
    {
        var times = microseconds.Order().ToArray();
        Console.WriteLine($"p50_us={times[times.Length / 2]:F1} p99_us={times[(int)(times.Length * 0.99)]:F1}");
    }

    /// <summary>The median of each trial, run in turn with the others after a round to warm up.</summary>
    public static TimeSpan[] Medians(int rounds, params Func<TimeSpan>[] trials)
    {
        var times = Enumerable.Range(0, rounds + 1).Select(_ => Array.ConvertAll(trials, run => run())).ToArray()[1..];
        return [.. trials.Select((_, trial) => times.Select(round => round[trial]).Order().ElementAt(rounds / 2))];
    }
}
