using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Actors.Funds;

/// <summary>
/// Holds accounts to their limits of open orders, on every instrument. As with money, what is not yet settled can only
/// make room. So an order goes on at once unless its account seems full, and only then waits for the exact count.
/// </summary>
internal sealed class OrderQuotas(Wallets wallets)
{
    // How far each slice of the batch in hand has been read.
    private readonly StructList<(int Events, int Trades)> places = new();
    private long stepsOut;
    private int limited;

    public bool AreInUse => limited > 0;

    /// <summary>Whether no step that could end an order is with the instruments.</summary>
    public bool AreExact => stepsOut == 0;

    /// <summary>Nothing may be on its way.</summary>
    public void Set(string account, int? most, int open)
    {
        if ((most is null ? wallets.Find(account) : wallets.Named(account)) is not { } wallet)
            return;
        limited += (most is null ? 0 : 1) - (wallet.Quota is null ? 0 : 1);
        wallet.Quota = most is null ? null : new Quota { Room = most.Value - open };
    }

    public bool SeemsFull(int account) => wallets[account].Quota?.Room <= 0;

    public void Admit(in Step step, FundedBatch batch)
    {
        (stepsOut, batch.StepsOut) = (stepsOut + 1, batch.StepsOut + 1);
        if (step.Kind == StepKind.Place)
            wallets[batch.Resolved.Sequenced.Input.Commands[step.Command].Account].Quota?.Room -= 1;
    }

    /// <summary>Counts the orders that have ended in the part which the instruments have just run.</summary>
    public void Settle(RoutedBatch batch, FundedBatch funds)
    {
        (stepsOut, funds.StepsOut) = (stepsOut - funds.StepsOut, 0);
        if (funds.Part.From == 0)
            places.Clear();
        for (var slice = 0; slice < batch.SliceCount; slice++)
        {
            if (slice == places.Count)
                places.Add() = default;
            Count(batch[slice].Results, ref places[slice]);
        }
    }

    private void Count(SliceResults results, ref (int Events, int Trades) place)
    {
        for (; place.Events < results.Events.Count; place.Events++)
        {
            ref readonly var happened = ref results.Events[place.Events];
            if ((happened.Traits & EventTraits.IsTrade) != 0)
            {
                ref readonly var trade = ref results.Trades[place.Trades++];
                wallets[happened.Account].Quota?.Room += trade.RestingOpen == 0 ? 1 : 0;
                wallets[trade.Incoming.Account].Quota?.Room += trade.IncomingOpen == 0 ? 1 : 0;
            }
            else if (happened is { Kind: ReportKind.Cancelled or ReportKind.Removed }
                or { Kind: ReportKind.Rejected, Reason: not Reason.OpenOrders })
            {
                wallets[happened.Account].Quota?.Room += 1;
            }
        }
    }
}

internal sealed class Quota
{
    /// <summary>How many more orders the account may have: this, or more. Below 0 if its limit was lowered.</summary>
    public int Room { get; set; }
}
