using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol.Operating;
using Akka.Actor;

namespace ActorExchange.Actors.Funds;

/// <summary>
/// Owns the balances. It sees each batch twice: on its way to the router, and on its way from the instruments to the
/// publisher. Where a step needs an exact balance, it sends the steps before it, and goes on once they are settled.
/// </summary>
internal sealed class LedgerActor(Stages stages, Ledger ledger) : UntypedActor
{
    private readonly Outputs<FundedBatch> outputs = new(() => new());
    private readonly Admission admission = new(ledger);
    private readonly Settlement settlement = new(ledger);

    // All three are bounded by the inlets.
    private readonly Queue<ResolvedBatch> arrived = new();
    private readonly Queue<FundedBatch> unsettled = new();
    private readonly Dictionary<FundedBatch, RoutedBatch> returned = [];

    // The batch whose later steps wait, and whether its earlier ones are still with the instruments.
    private FundedBatch? paused;
    private bool isPartOut;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ResolvedBatch batch:
                arrived.Enqueue(batch);
                break;
            case RoutedBatch batch:
                returned.Add(batch.Funds!, batch);
                SettleInOrder();
                break;
            case SessionOpened session:
                ledger.Wallets.OnSession(session.Account);
                break;
        }
        while (!isPartOut && (paused ?? BeginNext()) is { } next && TryAdmit(next))
        {
        }
    }

    private FundedBatch? BeginNext()
    {
        if (!arrived.TryPeek(out var resolved) || (resolved.Rules != ledger.Rules && unsettled.Count > 0))
            return null;
        arrived.Dequeue();
        if (resolved.Rules != ledger.Rules)
            ledger.Apply(resolved.Rules);
        foreach (var directive in resolved.Sequenced.Input.Directives)
        {
            if (directive is SessionOpened session)
                ledger.Wallets.OnSession(session.Account);
            else if (directive is Amended { Amendment: AccountAmendment account })
                ledger.Quotas.Set(account.Name, account.Limits.OpenOrders, resolved.OrdersOfAmended);
        }

        // Nothing is in flight ahead of a snapshot, but there may be behind it by the time that it is back.
        resolved.Sequenced.Snapshot?.Funds = LedgerState.Save(ledger);
        var batch = outputs.For(resolved.Sequenced.Turn);
        batch.Begin(resolved);
        unsettled.Enqueue(batch);
        return batch;
    }

    /// <summary>False if some of the batch has to wait.</summary>
    private bool TryAdmit(FundedBatch batch)
    {
        var (from, steps) = (batch.Part.To, batch.Resolved.Steps);
        batch.Allowances.Clear();
        var to = admission.Admit(batch, from);
        var isWhole = to == steps.Count;
        if (!isWhole && (to > from || paused is null))
            batch.Waits.Add(batch.Resolved.Sequenced.Input.Commands[steps[to].Command].Sender);
        paused = isWhole ? null : batch;
        if (isWhole || to > from)
        {
            (batch.Part, isPartOut) = ((from, to), !isWhole);
            stages.Router.Tell(batch);
        }
        return isWhole;
    }

    private void SettleInOrder()
    {
        while (unsettled.TryPeek(out var oldest) && returned.Remove(oldest, out var routed))
        {
            settlement.Settle(routed, oldest);
            if (oldest == paused)
            {
                isPartOut = false;
                return;
            }
            unsettled.Dequeue();
            stages.Publisher.Tell(routed);
        }
    }
}
