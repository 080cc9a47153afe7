namespace ActorExchange.Tests.Durability;

/// <summary>
/// <see cref="OrderFlow"/>, with halts, calls, further options, and orders that expire within moments.
/// </summary>
internal static class FullFlow
{
    private static readonly string[] Options = ["hidden", "hidden", "ioc min=4", "trail=2"];

    public static IEnumerable<string> Of(int seed, int symbols, TimeProvider? clock = null)
    {
        clock ??= TimeProvider.System;
        var random = new Random(~seed);
        foreach (var line in new OrderFlow(seed, symbols))
        {
            if (random.Next(100) == 0)
                yield return $"{(random.Next(20) == 0 ? "HALT" : "RESUME")} S{random.Next(symbols)}";
            if (random.Next(40) == 0)
                yield return $"{(random.Next(4) == 0 ? "AUCTION" : "UNCROSS")} S{random.Next(symbols)}";
            yield return (line[0], random.Next(8)) switch
            {
                ('B' or 'S', 0) =>
                    $"{line} until={clock.GetUtcNow().UtcDateTime.AddMilliseconds(random.Next(-10, 500)):O}",
                ('B' or 'S', < 3) when line.EndsWith(' ') => line + Options[random.Next(Options.Length)],
                ('M', < 2) => $"{line} stop={random.Next(98, 104)}",
                _ => line,
            };
        }
    }
}
