using ActorExchange.Matching.Storage;
using ActorExchange.Matching.Tests.Harness;
using CsCheck;

namespace ActorExchange.Matching.Tests.Storage;

public class IndexedHeapTests
{
    [Fact]
    public void What_is_left_after_any_removals_comes_out_in_order() =>
        Gen.Select(Gen.Int[1, 100], Gen.Int[0, 50]).Array[1, 300].ForEachSeed(200, steps =>
        {
            var heap = new IndexedHeap<(int Key, int Slot)>();
            var model = new Dictionary<int, int>();
            foreach (var (slot, key) in steps)
            {
                heap.Remove(slot);
                if (!model.Remove(slot))
                    heap.Add(slot, (model[slot] = key, slot));
            }

            foreach (var (key, slot) in model.Select(item => (item.Value, item.Key)).Order())
            {
                Assert.Equal((key, slot), heap.FirstKey);
                heap.Remove(slot);
            }

            Assert.Equal(0, heap.Count);
        });
}
