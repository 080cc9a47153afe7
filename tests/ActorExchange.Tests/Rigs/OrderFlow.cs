using System.Collections;

namespace ActorExchange.Tests;

/// <summary>An endless, seeded mix of every command and option but expiry, on symbols S0, S1 and so on.</summary>
internal sealed class OrderFlow(int seed, int symbols) : IEnumerable<string>
{
    private static readonly string[] Options =
        ["", "", "", "", "ioc", "fok", "post", "show=2", "stop=100", "stop=102", "stp=newest", "stp=oldest",
            "stp=both"];

    public IEnumerator<string> GetEnumerator()
    {
        var random = new Random(seed);
        for (var id = 1; ; id++)
        {
            var (earlier, symbol) = (Math.Max(1, id - random.Next(60)), $"S{random.Next(symbols)}");
            var (price, quantity) = (random.Next(96, 106), random.Next(1, 12));
            yield return random.Next(200) switch
            {
                0 => random.Next(4) == 0 ? "C *" : $"C * {symbol}",
                < 40 => $"C {earlier}",
                < 65 => $"M {earlier} {price} {quantity}",
                var kind =>
                    $"{"BS"[kind % 2]} {(kind < 68 ? earlier : id)} {symbol} {(kind > 192 ? "MKT" : price)} {quantity} "
                    + Options[random.Next(Options.Length)],
            };
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
