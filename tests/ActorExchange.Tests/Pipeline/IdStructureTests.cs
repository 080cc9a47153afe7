using ActorExchange.Actors.Registry;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Pipeline;

public sealed class IdStructureTests
{
    [Theory]
    [InlineData(1UL)]
    [InlineData(1UL << 40)]
    [InlineData(ulong.MaxValue)]
    public void The_id_map_agrees_with_a_dictionary_as_it_grows_and_shrinks(ulong stride)
    {
        var (map, plain, random) = (new IdMap<ulong>(), new Dictionary<ulong, ulong>(), new Random(1));
        for (var step = 0; step < 800_000; step++)
        {
            var id = (ulong)random.Next(80_000) * stride;
            var (before, bit) = (plain.GetValueOrDefault(id), 1UL << random.Next(64));
            var adds = random.Next(100) < (step < 300_000 ? 90 : 2);
            Assert.True(before == map[id]);
            if (adds)
                Assert.True((plain[id] = before | bit) == (map.Claim(id) |= bit));
            else
                Assert.True(before == map.Remove(id) && plain.Remove(id) == (before != 0));
        }

        Assert.Equal(plain.Keys.Order(), map.Entries().Sorted().Ids);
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
            Assert.True(plain.Add(id) == spent.Spend(id) > 0);
        }
        Assert.InRange(spent.Entries, 1, 10);
    }

    [Fact]
    public void A_long_run_of_ids_takes_a_few_entries()
    {
        var spent = new SpentIds();
        for (var id = 1UL; id <= 1_000_000; id++)
            spent.Spend(id);

        Assert.InRange(spent.Entries, 1, 8);
        Assert.Equal([64, 0, 0, 2], new[] { 0UL, 1UL, 500_000UL, 1_000_001UL }.Select(spent.Spend));
    }

    [Theory]
    [InlineData(0UL, 1, 95)]
    [InlineData(0UL, 1, 20)]
    [InlineData(ulong.MaxValue - 50_000, 3, 80)]
    [InlineData(0UL, 1000, 50)]
    public void Routes_agree_with_a_dictionary_as_pages_come_and_go(ulong first, int stride, int percentRemoved)
    {
        var (pages, random) = (new RoutePages(allowance: 4), new Random(stride));
        AccountIds[] accounts = [new(pages), new(pages)];
        var (plain, mostPages) = (new Dictionary<(int Account, ulong Id), Route>(), 0);
        for (var step = 1; step < 200_000; step++)
        {
            // Ids rise, but come late and out of turn, as they do from several clients.
            var (account, lag) = (random.Next(2), random.Next(100) == 0 ? random.Next(20_000) : random.Next(300));
            var (ids, id) = (accounts[account], first + (ulong)(stride * ((step / 4) - lag)));
            Assert.True(plain.GetValueOrDefault((account, id)) == ids.Find(id));
            if (ids.Spent.Spend(id) is > 0 and var neighbours)
                ids.Add(id, plain[(account, id)] = new Route(new(account), step, 7), neighbours);
            if (random.Next(100) < percentRemoved && id % 50 != 0)
                Assert.True((plain.Remove((account, id), out var route) ? route : default) == ids.Remove(id));
            mostPages = Math.Max(mostPages, pages.Count);
        }

        Assert.Equal(
            from order in plain where order.Key.Account == 1 orderby order.Key.Id select (order.Key.Id, order.Value),
            accounts[1].Routes().OrderBy(order => order.Id));
        Assert.InRange(mostPages, stride < 8 ? 4 : 0, stride < 8 ? 8 + (plain.Count / 32) : 0);
    }

    [Fact]
    public void A_symbol_is_found_while_others_are_being_added()
    {
        var (table, symbols) = (new SymbolTable(), Enumerable.Range(0, 50_000).Select(n => Symbol.From($"{n:D32}")));
        var (all, added) = (symbols.ToArray(), 0);

        Parallel.Invoke(
            () => Array.ForEach(all, symbol => Volatile.Write(ref added, table.Add(symbol).Value + 1)),
            () =>
            {
                for (var known = 0; known < all.Length; known = Volatile.Read(ref added))
                {
                    Assert.True(known == 0 || table.Find(all[known - 1]).Value == known - 1);
                    Assert.True(table.Find(all[known]) is var next && (next.IsNone || next.Value == known));
                }
            });

        Assert.True(table.Find(Symbol.From("0")).IsNone);
    }

    [Fact]
    public void Expiries_skip_finished_orders_and_break_ties_by_instrument()
    {
        var expiries = new Expiries(order => order.Id < 3);
        expiries.Add(new OrderKey(1, 1), time: 50, instrument: new(9));
        expiries.Add(new OrderKey(1, 2), time: 50, instrument: new(4));
        for (var id = 3UL; id < 5000; id++)
            expiries.Add(new OrderKey(1, id), time: 10, instrument: new(0));

        Assert.Equal(50, expiries.Next);
        Assert.False(expiries.TryTakeDue(49, out _));
        Assert.True(expiries.TryTakeDue(50, out var due));
        Assert.Equal((50, 4), due);
    }
}
