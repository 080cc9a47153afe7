using ActorExchange.Actors.Pipeline;
using Akka.Actor;

namespace ActorExchange.Actors.Publishing;

/// <summary>Shows the batches to the sinks and the sessions in turn, however they overtook each other.</summary>
internal sealed class PublisherActor(Stages stages, IReadOnlyList<IReportSink> sinks) : UntypedActor
{
    // Complete batches that wait for an earlier one. The inlets bound them.
    private readonly Dictionary<long, RoutedBatch> early = [];
    private long next = 1;

    protected override void OnReceive(object message)
    {
        if (message is Callback)
            stages.Sessions?.Tell(message);
        if (message is not RoutedBatch complete)
            return;
        if (complete.Sequenced.Turn.Number != next)
        {
            early.Add(complete.Sequenced.Turn.Number, complete);
            return;
        }
        for (var batch = complete; batch is not null; early.Remove(++next, out batch))
            Publish(batch);
    }

    private void Publish(RoutedBatch batch)
    {
        batch.Sequenced.Snapshot?.AddInstruments();
        for (var i = 0; i < sinks.Count; i++)
            sinks[i].Publish(batch);
        if (stages.Sessions is { } sessions)
        {
            sessions.Tell(batch);
            return;
        }
        batch.Sequenced.Snapshot?.AddNoSessions();
        stages.Registry.Tell(batch.Finished);
    }
}
