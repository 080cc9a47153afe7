using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching.Tests.Storage;

public class PoolTests
{
    [Fact]
    public void Items_keep_their_values_as_the_pool_grows_over_several_chunks()
    {
        var pool = new Pool<long>();
        var slots = Enumerable.Range(1, 400_000);

        foreach (int expected in slots)
            pool.Rent(out _) = -expected;

        Assert.True(slots.All(slot => pool[slot] == -slot));
    }

    [Fact]
    public void Returned_slots_are_reused_latest_first()
    {
        var pool = new Pool<long>();
        int[] first = [Rent(), Rent(), Rent()];

        pool.Return(first[0], ref pool[first[0]]);
        pool.Return(first[2], ref pool[first[2]]);

        Assert.Equal([3, 1, 4], [Rent(), Rent(), Rent()]);

        int Rent()
        {
            pool.Rent(out int slot);
            return slot;
        }
    }
}
