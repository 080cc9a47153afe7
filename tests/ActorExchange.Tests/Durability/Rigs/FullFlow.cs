namespace ActorExchange.Tests.Durability;

/// <summary><see cref="OrderFlow"/>, with halts and with orders that expire within moments.</summary>
internal static class FullFlow
{
    public static IEnumerable<string> Of(int seed, int symbols)
    {
        var random = new Random(~seed);
        foreach (var line in new OrderFlow(seed, symbols))
        {
            if (random.Next(100) == 0)
                yield return $"{(random.Next(20) == 0 ? "HALT" : "RESUME")} S{random.Next(symbols)}";
            yield return line[0] is 'B' or 'S' && random.Next(8) == 0
                ? $"{line} until={DateTime.UtcNow.AddMilliseconds(random.Next(-10, 500)):O}"
                : line;
        }
    }
}
