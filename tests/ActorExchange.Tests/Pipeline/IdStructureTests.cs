using ActorExchange.Actors.Registry;
using ActorExchange.Matching;

namespace ActorExchange.Tests.Pipeline;

public sealed class IdStructureTests
{
    [Theory]
    [InlineData(1UL)]
    [InlineData(1UL << 40)]
    [InlineData(ulong.MaxValue)]
    public void The_id_map_agrees_with_a_dictionary_as_it_grows_and_shrinks(ulong stride)
    {
        var (map, plain, random) = (new IdMap(), new Dictionary<ulong, ulong>(), new Random(1));
        for (var step = 0; step < 800_000; step++)
        {
            var id = (ulong)random.Next(80_000) * stride;
            var (before, bit) = (plain.GetValueOrDefault(id), 1UL << random.Next(64));
            var adds = random.Next(100) < (step < 300_000 ? 90 : 2);
            Assert.True(before == map[id]);
            Assert.True(before == (adds ? map.Or(id, bit) : map.Remove(id)));
            if (adds)
                plain[id] = before | bit;
            else
                plain.Remove(id);
        }

        Assert.Equal(plain.Keys.Order(), map.Sorted().Ids);
        Assert.Equal(plain.Count, map.Count);
    }

    [Theory]
    [InlineData(0UL)]
    [InlineData(ulong.MaxValue - 20_000 + 1)]
    public void Each_id_is_spent_once_in_any_order(ulong first)
    {
        var (spent, plain, random) = (new SpentIds(), new HashSet<ulong>(), new Random(1));
        for (var step = 0; step < 300_000; step++)
        {
            var id = first + (ulong)random.Next(20_000);
            Assert.True(plain.Add(id) == spent.TrySpend(id));
        }
        Assert.InRange(spent.Entries, 1, 10);
    }

    [Fact]
    public void A_long_run_of_ids_takes_a_few_entries()
    {
        var spent = new SpentIds();
        for (var id = 1UL; id <= 1_000_000; id++)
            spent.TrySpend(id);

        Assert.InRange(spent.Entries, 1, 8);
        Assert.Equal([true, false, false, true], new[] { 0UL, 1UL, 500_000UL, 1_000_001UL }.Select(spent.TrySpend));
    }

    [Fact]
    public void Expiries_skip_finished_orders_and_break_ties_by_instrument()
    {
        var expiries = new Expiries(order => order.Id < 3);
        expiries.Add(new OrderKey(1, 1), time: 50, instrument: 9);
        expiries.Add(new OrderKey(1, 2), time: 50, instrument: 4);
        for (var id = 3UL; id < 5000; id++)
            expiries.Add(new OrderKey(1, id), time: 10, instrument: 0);

        Assert.Equal(50, expiries.Next);
        Assert.False(expiries.TryTakeDue(49, out _));
        Assert.True(expiries.TryTakeDue(50, out var due));
        Assert.Equal((50, 4), due);
    }
}
