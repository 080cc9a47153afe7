using ActorExchange.Matching.Tests.Harness;
using CsCheck;

namespace ActorExchange.Matching.Tests;

/// <summary>Every option mixed, against the naive book. <see cref="Scenario"/> makes the checks.</summary>
public class PropertyTests
{
    private static readonly BookLimits Widest = new(long.MinValue + 1, long.MaxValue, long.MaxValue);

    // So that a change to the generators cannot quietly stop reaching a rule.
    private static readonly string[] EveryOutcome =
    [
        "B", "S", "E", "X", "M", "W", "T", "Unfilled", "SelfTrade", "Expired", "Disconnect",
        "DuplicateId", "Quantity", "Price", "Options", "WouldCross", "UnknownOrder", "Halted",
        "P", "Auction", "Closed",
    ];

    [Fact]
    public void The_books_agree_on_long_queues_at_a_few_prices() => AgreeOn(
        new BookLimits(MinPrice: 30, MaxPrice: 33, MaxQuantity: 12),
        RandomCommands.Of(Mostly(Gen.Long[30, 33], Gen.Long[29, 34]), Gen.Long[0, 13], ids: 10, length: 200),
        seeds: 800);

    [Fact]
    public void The_books_agree_on_many_levels_either_side_of_zero() => AgreeOn(
        new BookLimits(MinPrice: -2000, MaxPrice: 2000),
        RandomCommands.Of(Mostly(Gen.Long[-40, 40], Gen.Long[-2100, 2100]), Gen.Long[0, 30], ids: 40, length: 600),
        seeds: 100);

    [Fact]
    public void The_books_agree_at_the_ends_of_the_ranges()
    {
        var top = Gen.Long[long.MaxValue - 3, long.MaxValue];
        var price = Gen.OneOf(top, Gen.Long[long.MinValue, long.MinValue + 3], Gen.Long[-1, 1], Gen.Long);
        var quantity = Gen.OneOf(top, Gen.Long[0, 3], Gen.Long[1L << 60, 1L << 62]);

        AgreeOn(Widest, RandomCommands.Of(price, quantity, ids: 8, length: 150), seeds: 300);
    }

    private static Gen<long> Mostly(Gen<long> usual, Gen<long> rare) => Gen.Frequency((9, usual), (1, rare));

    private static void AgreeOn(BookLimits limits, Gen<string[]> streams, int seeds)
    {
        var seen = new HashSet<string>();
        streams.ForEachSeed(
            seeds,
            commands =>
            {
                var lines = Scenario.Given(limits, commands).Lines;
                lock (seen)
                    seen.UnionWith(lines.Select(line => line[0] is 'K' or 'R' ? line.Split(' ')[^1] : line[..1]));
            },
            commands => $"Given(\"{string.Join("\", \"", commands)}\")");

        Assert.Equal(EveryOutcome.Order(), seen.Order());
    }
}
