using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// The ledger's output. It goes to the router whole, or in parts if the ledger needs the results of one part to decide
/// about the next. The balances are filled in before the batch is published.
/// </summary>
internal sealed class FundedBatch
{
    public ResolvedBatch Resolved { get; private set; } = null!;

    /// <summary>The steps to deal now.</summary>
    public (int From, int To) Part { get; set; }

    /// <summary>Among those steps, in order, the orders and modifies that are not known to be paid for.</summary>
    public StructList<Allowance> Allowances { get; } = new();

    /// <summary>One for each <see cref="StepKind.Transfer"/>, in order.</summary>
    public List<Reason> TransferAnswers { get; } = [];

    /// <summary>The answer to each balances query, by the command's index.</summary>
    public Dictionary<int, Balance[]> Balances { get; } = [];

    /// <summary>Each balance that the batch has changed, as it ends up.</summary>
    public StructList<BalanceRow> Changes { get; } = new();

    /// <summary>The sender of each command that the ledger had to wait for.</summary>
    public List<Sender> Waits { get; } = [];

    /// <summary>How many of the steps that are now with the instruments could end an order.</summary>
    public int StepsOut { get; set; }

    public void Begin(ResolvedBatch resolved)
    {
        (Resolved, Part) = (resolved, default);
        Allowances.Clear();
        TransferAnswers.Clear();
        Balances.Clear();
        Changes.Clear();
        Waits.Clear();
    }
}

/// <summary>The most by which a step may raise its account's holds. The instrument checks that last of all.</summary>
internal readonly record struct Allowance(int Step, long Units)
{
    /// <summary>In place of an amount: the account may have no more open orders.</summary>
    public const long NoOrder = -1;
}

/// <summary>A balance in its asset's last decimal place.</summary>
internal readonly record struct BalanceRow(string Holder, Asset Asset, long Available, long Held, long Credit)
{
    public bool IsEmpty => (Available | Held | Credit) == 0;

    public Balance ToBalance() => new(Asset.Name, Of(Available), Of(Held), Of(Credit));

    private decimal Of(long units) => Asset.AmountOf(units).ToDecimal();
}
