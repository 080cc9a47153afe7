using ActorExchange.Actors.Pipeline;
using Akka.Actor;

namespace ActorExchange.Actors.Instruments;

/// <summary>Owns one symbol's book. Its mailbox is all that guards it.</summary>
internal sealed class InstrumentActor(InstrumentBook book, Stages stages) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        if (message is not Slice slice)
            return;
        var batch = slice.Batch;
        book.Execute(slice);
        if (batch.FinishSlice())
            stages.After(batch).Tell(batch);
    }
}
