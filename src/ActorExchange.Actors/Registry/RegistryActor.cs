using ActorExchange.Actors.Pipeline;
using Akka.Actor;

namespace ActorExchange.Actors.Registry;

/// <summary>
/// The order-id registry. Orders and cancels both pass through it, so a cancel can neither overtake its order nor fall
/// behind the next one.
/// </summary>
internal sealed class RegistryActor(Stages stages, OrderRegistry registry) : UntypedActor
{
    private readonly Outputs<ResolvedBatch> resolved = new(() => new());
    private readonly Outputs<Retired> retired = new(() => new());

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case SequencedBatch batch:
                var steps = resolved.For(batch.Turn);
                registry.Resolve(batch, steps);
                PassOn(steps);
                break;
            case Finished(var batch):
                var word = retired.For(batch.Sequenced.Turn);
                registry.Retire(batch, word);
                stages.Sequencer.Tell(word);
                break;
        }
    }

    private void PassOn(ResolvedBatch batch)
    {
        if (registry.NeedsLedger)
        {
            stages.Ledger.Tell(batch);
            return;
        }

        // Assets may come later, and the ledger must then know which number is which account.
        foreach (var directive in batch.Sequenced.Input.Directives)
            stages.Ledger.Tell(directive);
        stages.Router.Tell(batch);
    }
}
