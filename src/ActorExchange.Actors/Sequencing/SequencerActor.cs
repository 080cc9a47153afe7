using System.Diagnostics;
using System.Runtime.ExceptionServices;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol.Packed;
using Akka.Actor;

namespace ActorExchange.Actors.Sequencing;

/// <summary>
/// The one entrance. It gives each batch its place and time, and lets it on only once it is in the journal. Everything
/// after it is a pure function of that stream.
/// </summary>
internal sealed class SequencerActor : UntypedActor
{
    private readonly Outputs<SequencedBatch> outputs = new(() => new());
    private readonly Queue<Capture> captures = new();
    private readonly Queue<(Capture Capture, long Position)> capturing = new();
    private readonly Queue<CommandBatch> held = new();
    private readonly Stages stages;
    private readonly Gauges gauges;
    private readonly TimeProvider clock;
    private readonly Inlet own;
    private readonly ExpiryAlarm alarm;
    private readonly GroupCommit? commit;
    private readonly int maxOpenOrders;
    private IReadOnlySet<Symbol>? watched;
    private long admitted, finished;
    private long time;
    private long openOrders;
    private int commandsInFlight;

    public SequencerActor(
        Stages stages, ExchangeSettings settings, IJournal? journal, TimeProvider clock, Gauges gauges, long time)
    {
        (this.stages, this.clock, this.gauges, this.time) = (stages, clock, gauges, time);
        (own, alarm) = (new Inlet(stages, size: 1), new ExpiryAlarm(clock, Self));
        maxOpenOrders = settings.MaxOpenOrders;
        if (journal is not null)
            commit = new GroupCommit(journal, settings.SnapshotEvery, gauges, Self);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case CommandBatch batch when captures.Count + held.Count > 0 || MustWait(batch):
                held.Enqueue(batch);
                break;
            case CommandBatch batch:
                Admit(batch);
                break;
            case GroupCommit.Written:
                commit!.Release(stages.Registry);
                break;
            case Retired retired:
                Finish(retired);
                break;
            case ExpiryAlarm.Ring when alarm.IsDue() && own.TryTake() is { } tick:
                tick.Add(new PackedCommand { Kind = CommandKind.Tick });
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

    protected override void PostStop()
    {
        alarm.Dispose();
        stages.LastWrite = commit?.LastWrite ?? Task.CompletedTask;
    }

    // Decided here and journaled, since the count of open orders depends on how far the other stages have got.
    private static int FirstOrderBeyond(long room, ReadOnlySpan<Command> commands)
    {
        if (commands.Length <= room)
            return int.MaxValue;
        for (var index = 0; index < commands.Length; index++)
        {
            if (commands[index].Kind == CommandKind.Place && --room < 0)
                return index;
        }
        return int.MaxValue;
    }

    private void Admit(CommandBatch input)
    {
        var isJournaled = input.ReplayTime is null && input.ChangesState;

        // Queries alone leave the time as it was: an order must not expire at a time that the journal lacks.
        time = Math.Max(time, input.ReplayTime ?? (isJournaled ? clock.GetUtcNow().UtcTicks : 0));
        var batch = Sequence(input);
        if (isJournaled)
            batch.FullFrom = FirstOrderBeyond(maxOpenOrders - openOrders - commandsInFlight, input.Commands);
        gauges.CommandsInFlight = commandsInFlight += input.Count;

        if (commit is null || !commit.Hold(batch, isJournaled))
            stages.Registry.Tell(batch);
    }

    private SequencedBatch Sequence(CommandBatch input, SnapshotParts? snapshot = null)
    {
        var turn = new Turn(++admitted, finished);
        var batch = outputs.For(turn);
        (batch.Input, batch.Turn, batch.Time, batch.EnteredAt) = (input, turn, time, Stopwatch.GetTimestamp());
        (batch.Watched, batch.Snapshot, batch.FullFrom) = (watched, snapshot, int.MaxValue);
        return batch;
    }

    private void Finish(Retired retired)
    {
        var batch = retired.Batch.Sequenced;
        finished = batch.Turn.Number;
        gauges.CommandsInFlight = commandsInFlight -= batch.Input.Count;
        gauges.OpenOrders = openOrders = retired.OpenOrders;
        batch.Input.Home?.Return(batch.Input, retired.Batch.SliceCount);
        alarm.Set(retired.NextExpiry);
        if (batch.Snapshot is { } snapshot)
        {
            // The copy is made on another thread, so that no command waits for it.
            var (capture, position) = capturing.Dequeue();
            Task.Run(() => capture.Result.SetResult(new Snapshot(position, snapshot.ToArray())));
        }
        CaptureIfDrained();
    }

    // With nothing in flight, the registry has heard of every finished order, so equal histories give equal bytes.
    private void CaptureIfDrained()
    {
        if (finished < admitted)
            return;
        while (captures.TryDequeue(out var capture))
        {
            capturing.Enqueue((capture, commit?.Position ?? 0));
            stages.Registry.Tell(Sequence(new CommandBatch(stages.Symbols), new SnapshotParts(capture.IsForHash)));
        }
        while (held.TryPeek(out var batch) && !MustWait(batch))
            Admit(held.Dequeue());
    }

    private bool MustWait(CommandBatch batch) => batch.Amended is not null && finished < admitted;

    /// <summary>Recovery is over. In a live exchange, batches are journaled and orders expire from now on.</summary>
    public sealed record Recovered(long JournalPosition, bool IsLive);
}
