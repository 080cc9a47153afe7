using System.Runtime.CompilerServices;
using ActorExchange.Matching;
using Akka.Actor;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// Puts the instruments' reports back in the order of the commands, so that the output is a sequential engine's however
/// the instruments overtook each other.
/// </summary>
internal sealed class PublisherActor(Stages stages, IReadOnlyList<IReportSink> sinks) : UntypedActor
{
    // Complete batches that wait for an earlier one. The inlets bound them.
    private readonly Dictionary<long, Batch> early = [];
    private long next = 1;

    protected override void OnReceive(object message)
    {
        if (message is Batch batch)
            PublishInTurn(batch);
    }

    public static void Merge(Batch batch)
    {
        var steps = batch.Steps.Span;
        for (var index = 0; index < steps.Length; index++)
        {
            ref readonly var step = ref steps[index];
            if (step.Kind == StepKind.Answer)
                AddAnswer(batch, step.Command, step.Reason);
            else
                AddReports(batch, batch.Slices[step.Target], index, step.Command);
        }
    }

    private static void AddAnswer(Batch batch, int command, Reason reason)
    {
        ref var answer = ref batch.Reports.Add();
        answer = Answers.To(batch.Commands[command], reason);
        (answer.Cause, answer.Time) = (command, batch.Time);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddReports(Batch batch, Slice slice, int step, int command)
    {
        var reports = slice.Reports.Span;
        var at = slice.Merged;
        for (; at < reports.Length && reports[at].Cause == step; at++)
        {
            ref var report = ref batch.Reports.Add();
            report = reports[at];
            report.Cause = command;
        }
        slice.Merged = at;
    }

    private void PublishInTurn(Batch complete)
    {
        if (complete.Number != next)
        {
            early.Add(complete.Number, complete);
            return;
        }
        for (var batch = complete; batch is not null; early.Remove(++next, out batch))
            Publish(batch);
    }

    private void Publish(Batch batch)
    {
        Merge(batch);
        batch.Snapshot?.AddInstruments(batch.Slices);
        for (var i = 0; i < sinks.Count; i++)
            sinks[i].Publish(batch);
        if (stages.Sessions is { } sessions)
            sessions.Tell(batch);
        else
            stages.Registry.Tell(batch.Finished);
    }
}
