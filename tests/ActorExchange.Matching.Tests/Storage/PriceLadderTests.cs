using ActorExchange.Matching.Storage;
using ActorExchange.Matching.Tests.Harness;
using CsCheck;

namespace ActorExchange.Matching.Tests.Storage;

public class PriceLadderTests
{
    // A few bits anywhere in the word, from either end of the range, so that there are forks at every depth.
    private static readonly Gen<ulong> Ranks = Gen.Select(
        Gen.ULong[0, 3], Gen.Int[0, 63], Gen.Bool, (bits, shift, invert) => invert ? ~(bits << shift) : bits << shift);

    [Fact]
    public void It_agrees_with_a_sorted_dictionary_on_scattered_ranks() => Ranks.Array[1, 500].ForEachSeed(50, Toggle);

    [Fact]
    public void It_agrees_with_a_sorted_dictionary_on_adjacent_ranks() =>
        Gen.ULong[990, 1090].Array[1, 500].ForEachSeed(50, Toggle);

    [Fact]
    public void The_best_level_is_within_a_limit_that_reaches_it()
    {
        var ladder = new PriceLadder();
        Assert.Equal(Slot.None, ladder.BestWithin(Rank.Worst));

        int level = ladder.FindOrAdd(7);

        Assert.Equal([Slot.None, level, level], [ladder.BestWithin(6), ladder.BestWithin(7), ladder.BestWithin(8)]);
    }

    private static void Toggle(ulong[] ranks)
    {
        var ladder = new PriceLadder();
        var model = new SortedDictionary<ulong, int>();
        foreach (ulong rank in ranks)
        {
            Assert.Equal(model.GetValueOrDefault(rank), ladder.Find(rank));
            int level = ladder.FindOrAdd(rank);
            if (!model.TryAdd(rank, level))
            {
                ladder.Remove(level);
                model.Remove(rank);
            }

            Auditor.Same(model.Values, InOrder(ladder));
        }
    }

    private static IEnumerable<int> InOrder(PriceLadder ladder)
    {
        for (int level = ladder.Best; level != Slot.None; level = ladder.After(level))
            yield return level;
    }
}
