using System.Globalization;

namespace ActorExchange.Benchmarks.Hosts;

/// <summary>What a benchmark of a host is told.</summary>
/// <param name="Flow">Which of the benchmark's workloads to send.</param>
/// <param name="Program">A build's <c>scripts/exchange</c>.</param>
/// <param name="Duration">How long to measure. Warming up takes as long again.</param>
/// <param name="IsInMemory">Whether the host keeps no journal.</param>
internal sealed record Trial(string Flow, string Program, TimeSpan Duration, bool IsInMemory)
{
    public const string Usage = "[--seconds N] [--in-memory] PROGRAM";

    public static Trial Parse(string[] arguments, params string[] flows)
    {
        var usage = new ArgumentException($"expected {string.Join('|', flows)} {Usage}");
        if (arguments is not [var flow, .. var options, var program] || !flows.Contains(flow))
            throw usage;
        var trial = new Trial(flow, program, TimeSpan.FromSeconds(3), IsInMemory: false);
        while (options.Length > 0)
        {
            (trial, options) = options switch
            {
                ["--in-memory", .. var rest] => (trial with { IsInMemory = true }, rest),
                ["--seconds", var count, .. var rest] when int.TryParse(count, CultureInfo.InvariantCulture, out var n)
                    && n > 0 => (trial with { Duration = TimeSpan.FromSeconds(n) }, rest),
                _ => throw usage,
            };
        }
        return trial;
    }
}
