using ActorExchange.Matching.Storage;
using ActorExchange.Matching.Tests.Harness;
using CsCheck;

namespace ActorExchange.Matching.Tests.Storage;

public class OrderIndexTests
{
    private static readonly Gen<OrderKey> Keys = Gen.Select(
        Gen.Int[-1, 1], Gen.ULong[0, 15], Gen.OneOf(0, 60), (account, id, by) => new OrderKey(account, id << by));

    [Fact]
    public void It_agrees_with_a_dictionary_whatever_the_seed() =>
        Gen.Select(Gen.ULong, Keys.Array[1, 400]).ForEachSeed(100, drawn => Toggle(drawn.Item1, drawn.Item2));

    // A seed of 0 leaves only eight different hashes.
    [Fact]
    public void Keys_with_the_same_hash_are_told_apart() => Keys.Array[1, 400].ForEachSeed(20, keys => Toggle(0, keys));

    [Fact]
    public void Rising_ids_are_found_in_a_large_table_after_others_have_left()
    {
        var orders = new Pool<OrderEntry>();
        var index = new OrderIndex(seed: 0x2545F4914F6CDD1D);
        var ids = Enumerable.Range(1, 80_000);
        foreach (int id in ids)
        {
            orders.Rent(out int slot) = new OrderEntry { Id = (ulong)id };
            index.Add(orders[slot].Key, slot);
        }

        foreach (int id in ids.Where(id => id % 3 == 0))
            index.Remove(orders[id].Key, orders);

        var found = ids.Select(id => index.Find(orders[id].Key, orders));
        Auditor.Same(ids.Select(id => id % 3 == 0 ? Slot.None : id), found);
    }

    private static void Toggle(ulong seed, OrderKey[] keys)
    {
        var orders = new Pool<OrderEntry>();
        var index = new OrderIndex(seed);
        var model = new Dictionary<OrderKey, int>();
        foreach (var key in keys)
        {
            Assert.Equal(model.Remove(key, out int slot) ? slot : Slot.None, index.Remove(key, orders));
            if (slot == Slot.None)
            {
                orders.Rent(out slot) = new OrderEntry { Account = key.Account, Id = key.Id };
                model[key] = slot;
                index.Add(key, slot);
            }

            Assert.Equal(model.Count, index.Count);
            Auditor.Same(model.Values, model.Keys.Select(open => index.Find(open, orders)));
        }
    }
}
