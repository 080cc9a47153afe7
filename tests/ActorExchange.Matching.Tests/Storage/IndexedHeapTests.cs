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
            var heap = new IndexedHeap<int>();
            var model = new Dictionary<int, int>();
            foreach (var (slot, key) in steps)
            {
                heap.Remove(slot);
                if (!model.Remove(slot))
                    heap.Add(slot, model[slot] = key);
            }

            Auditor.Same(model.Keys.Order(), heap.Slots().Order());
            foreach (int key in model.Values.Order())
            {
                Assert.Equal((key, key), (heap.FirstKey, model[heap.FirstSlot]));
                heap.Remove(heap.FirstSlot);
            }

            Assert.Equal(0, heap.Count);
        });
}
