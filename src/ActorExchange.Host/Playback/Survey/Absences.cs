using ActorExchange.Matching;

namespace ActorExchange.Host.Playback.Survey;

/// <summary>When the records last showed that one side of the book had nothing at a price.</summary>
internal sealed class Absences(Side side)
{
    private const int MaxKept = 4096;

    // No order ranked before the bound at that record. Later entries have lower bounds, or they would hide the earlier.
    private readonly List<(long Bound, long Record)> proofs = [];

    /// <summary>An order on this side traded, so none had a better price.</summary>
    public void Filled(long price, long record) => Prove(side.Rank(price), record);

    /// <summary>
    /// None was at this price or a better one, as when an order comes to rest there on the other side.
    /// </summary>
    public void Faced(long price, long record) => Prove(side.Rank(price) + 1, record);

    public void Cleared(long record) => Prove(long.MaxValue, record);

    /// <summary>The first record before which an order at this price, still open now, can have been there.</summary>
    public long Since(long price) =>
        proofs.FindLastIndex(proof => proof.Bound > side.Rank(price)) is >= 0 and var at ? proofs[at].Record + 1 : 0;

    private void Prove(long bound, long record)
    {
        while (proofs.Count > 0 && proofs[^1].Bound <= bound)
            proofs.RemoveAt(proofs.Count - 1);

        // Merging two can only make an order enter later than it might have.
        if (proofs.Count == MaxKept)
        {
            proofs[1] = (proofs[0].Bound, proofs[1].Record);
            proofs.RemoveAt(0);
        }
        proofs.Add((bound, record));
    }
}
