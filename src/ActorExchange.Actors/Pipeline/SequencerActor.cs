using System.Diagnostics;
using System.Runtime.ExceptionServices;
using ActorExchange.Actors.Durability;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;
using Akka.Actor;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// The one entrance. It gives each batch its place and time, and lets it on only once it is in the journal. Everything
/// after it is a pure function of that stream.
/// </summary>
internal sealed class SequencerActor : UntypedActor
{
    private readonly Stages stages;
    private readonly ExchangeParts parts;
    private readonly Inlet own;
    private readonly ExpiryAlarm alarm;
    private readonly GroupCommit? commit;
    private readonly Queue<Capture> captures = new();
    private readonly Queue<Batch> held = new();
    private IReadOnlySet<Symbol>? watched;
    private long number;
    private long time;
    private long openOrders;
    private int batchesInFlight;
    private int commandsInFlight;

    public SequencerActor(Stages stages, ExchangeParts parts, long time)
    {
        (this.stages, this.parts, this.time) = (stages, parts, time);
        own = new Inlet(stages, size: 1);
        alarm = new ExpiryAlarm(parts.Clock, Self);
        if (parts.Journal is { } journal)
            commit = new GroupCommit(journal, parts.Settings.SnapshotEvery, parts.Gauges, Self);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Batch batch when captures.Count > 0:
                held.Enqueue(batch);
                break;
            case Batch batch:
                Admit(batch);
                break;
            case GroupCommit.Written:
                commit!.Release(stages.Registry);
                break;
            case Finished finished:
                Finish(finished.Batch);
                break;
            case ExpiryAlarm.Ring when alarm.IsDue() && own.TryTake() is { } tick:
                tick.Commands.Add() = new PackedCommand { Kind = CommandKind.Tick };
                own.Send(tick);
                break;
            case SetWatched set:
                watched = set.Symbols;
                break;
            case Capture capture:
                captures.Enqueue(capture);
                CaptureIfDrained();
                break;
            case Recovered recovered:
                commit?.Open(recovered.JournalPosition);
                if (recovered.IsLive)
                    alarm.Enable();
                break;
            case Status.Failure failure:
                ExceptionDispatchInfo.Throw(failure.Cause);
                break;
        }
    }

    protected override void PostStop() => alarm.Dispose();

    private void Admit(Batch batch)
    {
        (batch.Number, batch.EnteredAt, batch.Watched) = (++number, Stopwatch.GetTimestamp(), watched);
        var isJournaled = !batch.IsReplay && ChangesState(batch);

        // Queries alone leave the time as it was: an order must not expire at a time that the journal lacks.
        time = Math.Max(time, batch.IsReplay ? batch.Time : isJournaled ? parts.Clock.GetUtcNow().UtcTicks : 0);
        batch.Time = time;
        if (isJournaled)
            RefuseOrdersBeyond(parts.Settings.MaxOpenOrders - openOrders - commandsInFlight, batch);
        batchesInFlight++;
        commandsInFlight += batch.Commands.Count;
        parts.Gauges.CommandsInFlight = commandsInFlight;

        if (commit is null || !commit.Hold(batch, isJournaled))
            stages.Registry.Tell(batch);
    }

    private static bool ChangesState(Batch batch)
    {
        foreach (ref readonly var command in batch.Commands.Span)
        {
            if (!command.IsQuery)
                return true;
        }
        return batch.Directives.Count > 0;
    }

    // Decided here and journaled, since the count of open orders depends on how far the other stages have got.
    private static void RefuseOrdersBeyond(long room, Batch batch)
    {
        if (batch.Commands.Count <= room)
            return;
        foreach (ref var command in batch.Commands.Span)
        {
            if (command.Kind == CommandKind.Place && --room < 0)
                command.Refusal = Reason.Capacity;
        }
    }

    private void Finish(Batch batch)
    {
        if (batch.Snapshot is { } snapshot)
        {
            snapshot.Complete();
            return;
        }
        var nextExpiry = batch.NextExpiry;
        batchesInFlight--;
        commandsInFlight -= batch.Commands.Count;
        (parts.Gauges.CommandsInFlight, parts.Gauges.OpenOrders) = (commandsInFlight, openOrders = batch.OpenOrders);
        batch.Home.Return(batch);
        alarm.Set(nextExpiry);
        CaptureIfDrained();
    }

    // With nothing in flight, the registry has heard of every finished order, so equal histories give equal bytes.
    private void CaptureIfDrained()
    {
        if (batchesInFlight > 0)
            return;
        while (captures.TryDequeue(out var capture))
        {
            var snapshot = new SnapshotParts(time, commit?.Position ?? 0, capture.Result, capture.IsForHash);
            stages.Registry.Tell(new Batch(own) { Number = ++number, Time = time, Snapshot = snapshot });
        }
        while (held.TryDequeue(out var batch))
            Admit(batch);
    }

    /// <summary>Recovery is over. In a live exchange, batches are journaled and orders expire from now on.</summary>
    public sealed record Recovered(long JournalPosition, bool IsLive);

    public sealed record SetWatched(IReadOnlySet<Symbol>? Symbols);

    /// <summary>Asks for the state of the whole pipeline at one point of the stream.</summary>
    public sealed record Capture(TaskCompletionSource<Snapshot> Result, bool IsForHash)
    {
        public static Task<Snapshot> From(IActorRef sequencer, bool isForHash = false)
        {
            var result = new TaskCompletionSource<Snapshot>(TaskCreationOptions.RunContinuationsAsynchronously);
            sequencer.Tell(new Capture(result, isForHash), ActorRefs.NoSender);
            return result.Task;
        }
    }
}
