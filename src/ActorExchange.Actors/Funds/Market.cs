using ActorExchange.Actors.Rules;
using ActorExchange.Matching;

namespace ActorExchange.Actors.Funds;

/// <summary>What the ledger knows of one funded instrument.</summary>
internal sealed class Market
{
    // A modify does not name its order's side. A slot keeps its order for as long as any step can name that.
    private Side[] sides = [];

    public required InstrumentSpec Spec { get; set; }

    public required Supply Base { get; set; }

    public required Supply Quote { get; set; }

    public Funding Funding => Spec.Funding!;

    public Supply PaidBy(Side side) => side == Side.Buy ? Quote : Base;

    public ref Side SideAt(int slot)
    {
        if (slot >= sides.Length)
            Array.Resize(ref sides, 2 * slot);
        return ref sides[slot];
    }
}
