using ActorExchange.Actors.Durability;
using ActorExchange.Protocol;

namespace ActorExchange.Actors.History;

/// <summary>One look-up's way to the store, which bounds how much it may read.</summary>
internal sealed class Reading(IHistoryStore store, long budget = Reading.Budget)
{
    /// <summary>In bytes. Each read counts as 4,000 more, since that is about what it costs.</summary>
    public const long Budget = 256_000_000;

    private const int ReadCost = 4000;

    /// <exception cref="ExchangeException">The budget is spent.</exception>
    public async Task<List<StoredRow>> ReadAsync(KeyRange keys, int most, bool isBackwards = false)
    {
        if (budget <= 0)
            throw new ExchangeException(ExchangeError.LimitReached, "the look-up needs too much of the history");
        var rows = await store.ReadAsync(keys, most, isBackwards);
        budget -= ReadCost + rows.Sum(row => row.Value.Length);
        return rows;
    }
}
