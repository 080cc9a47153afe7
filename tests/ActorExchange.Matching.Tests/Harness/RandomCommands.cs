using System.Globalization;
using CsCheck;

namespace ActorExchange.Matching.Tests.Harness;

/// <summary>Streams of commands as text, so that a failing one can be pasted into a test of its own.</summary>
internal static class RandomCommands
{
    /// <summary>Keys are few, so that cancels, modifies and duplicates often find an open order.</summary>
    public static Gen<string[]> Of(Gen<long> price, Gen<long> quantity, int ids, int length)
    {
        var account = Gen.Int[-1, 1];
        var key = Gen.Select(account, Gen.Int[1, ids], (owner, id) => $"{owner}:{id}");
        var options = Gen.Select(
            Sometimes(20, Gen.OneOf("ioc", "fok", "fok")),
            Sometimes(8, Gen.Const("post")),
            Sometimes(25, quantity.Select(show => $"show={show / 3 + 1}")),
            Sometimes(15, price.Select(stop => $"stop={stop}")),
            Sometimes(35, Gen.OneOf("stp=newest", "stp=oldest", "stp=both")),
            Sometimes(20, Gen.Int[0, 12].Select(delay => $"until=+{delay}")),
            (a, b, c, d, e, f) => string.Concat(a, b, c, d, e, f));
        var further = Gen.Select(
            Sometimes(15, Gen.Const("hidden")),
            Sometimes(15, Gen.Const("day")),
            Sometimes(8, quantity.SelectMany(least => Gen.OneOf($"min={least / 2}", $"ioc min={least / 2}"))),
            Sometimes(10, quantity.Select(trail => $"trail={trail / 4}")),
            (a, b, c, d) => string.Concat(a, b, c, d));
        var limit = Gen.Frequency((12, price.Select(ticks => $"{ticks}")), (1, Gen.Const("MKT")));
        var submit = Gen.Select(
            Gen.OneOf("B", "S"), key, limit, quantity, further, options,
            (a, b, c, d, e, f) => $"{a} {b} {c} {d}{e}{f}");

        return Gen.Frequency(
            (120, submit),
            (50, Gen.Select(key, price, quantity, (a, b, c) => $"M {a} {b} {c}")),
            (15, Gen.Select(key, limit, quantity, price, (a, b, c, d) => $"M {a} {b} {c} stop={d}")),
            (3, Gen.Const("AUCTION")),
            (9, Gen.Const("UNCROSS")),
            (1, Gen.Const("CLOSE")),
            (2, Gen.OneOf("COLLAR 4", "COLLAR 50", "COLLAR off")),
            (12, key.Select(order => $"C {order}")),
            (3, key.Select(order => $"DROP {order}")),
            (2, account.Select(owner => $"ALL {owner}")),
            (6, Gen.Int[-2, 4].Select(step => $"NOW +{step}")),
            (1, Gen.Const("HALT")),
            (10, Gen.Const("RESUME")),
            (2, Gen.Const("RESTORE"))).Array[1, length].Select(WithAbsoluteTimes);
    }

    private static Gen<string> Sometimes(int percent, Gen<string> option) =>
        Gen.Frequency((100 - percent, Gen.Const("")), (percent, option.Select(text => " " + text)));

    // Times are drawn as steps, so that expiry stays in play however long the stream is.
    private static string[] WithAbsoluteTimes(string[] lines)
    {
        long now = 0;
        return Array.ConvertAll(lines, line =>
        {
            if (line.Split('+') is not [var start, var step])
                return line;
            long time = now + long.Parse(step, CultureInfo.InvariantCulture);
            if (start == "NOW ")
                now = time;
            return $"{start}{time}";
        });
    }
}
