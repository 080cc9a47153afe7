using System.Diagnostics;
using System.Runtime.ExceptionServices;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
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
    private readonly Inlet own, timed;
    private readonly IReadOnlyDictionary<string, Schedule> schedules;
    private readonly Alarm alarm;
    private readonly GroupCommit? commit;
    private readonly int maxOpenOrders;
    private Watched? watched;

    // Null until it has something to time, and during recovery.
    private Timetable? timetable;
    private long nextExpiry = long.MaxValue;
    private bool isLive;
    private long admitted, finished;
    private long time;
    private long openOrders;
    private int commandsInFlight;

    public SequencerActor(
        Stages stages, ExchangeSettings settings, IJournal? journal, TimeProvider clock, Gauges gauges, long time)
    {
        (this.stages, this.clock, this.gauges, this.time) = (stages, clock, gauges, time);
        (own, alarm) = (new Inlet(stages, size: 1), new Alarm(clock, Self));
        (timed, schedules) = (new Inlet(stages, size: 1), settings.Schedules);
        maxOpenOrders = settings.MaxOpenOrders;
        if (journal is not null)
            commit = new GroupCommit(journal, settings.SnapshotEvery, gauges, Self);
    }

    private Timetable Timetable => timetable ??= new(schedules);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case CommandBatch batch:
                held.Enqueue(batch);
                break;
            case GroupCommit.Written:
                commit!.Release(stages.Registry);
                break;
            case Retired retired:
                Finish(retired);
                break;
            case Alarm.Ring when alarm.IsDue() && nextExpiry <= clock.GetUtcNow().UtcTicks && own.TryTake() is { } tick:
                tick.Add(new PackedCommand { Kind = CommandKind.Tick });
                own.Send(tick);
                break;
            case SetWatched set:
                watched = set.Watched;
                break;
            case Capture capture:
                captures.Enqueue(capture);
                break;
            case Recovered recovered:
                commit?.Open(recovered.JournalPosition, recovered.HasFollowed);
                if (recovered.Rules is { } rules)
                    GoLive(rules);
                break;
            case Status.Failure failure:
                ExceptionDispatchInfo.Throw(failure.Cause);
                break;
        }
        AdmitWhatMayGo();
        alarm.Set(Math.Min(nextExpiry, timetable?.Next ?? long.MaxValue));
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

    private void GoLive(TradingRules rules)
    {
        isLive = true;
        alarm.Enable();
        if (rules.HasDayTerms)
            Timetable.Start(rules, time > 0 ? time : clock.GetUtcNow().UtcTicks);
    }

    // A change of phase goes first, and with its own time, so that no command can get ahead of a close.
    private void AdmitWhatMayGo()
    {
        while (captures.Count == 0 || TryCapture())
        {
            if (held.Count == 0 && timetable is null)
                return;
            var now = clock.GetUtcNow().UtcTicks;
            if (isLive && timetable?.Next is { } next && next <= Math.Max(now, time))
            {
                if (timed.TryTake() is not { } changes)
                    return;
                timetable.Fill(changes);
                Admit(changes, next);
            }
            else if (held.TryPeek(out var batch) && (batch.Amended is null || finished == admitted))
            {
                Admit(held.Dequeue(), now);
            }
            else
            {
                return;
            }
        }
    }

    private void Admit(CommandBatch input, long now)
    {
        var isJournaled = input.ReplayTime is null && input.ChangesState;

        // Queries alone leave the time as it was: an order must not expire at a time that the journal lacks.
        time = Math.Max(time, input.ReplayTime ?? (isJournaled ? now : 0));
        if (isJournaled && input.Amended is { } amended)
            Timetable.Follow(amended, time);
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
        batch.SharesEntryWithNext = input.SharesEntryWithNext;
        return batch;
    }

    private void Finish(Retired retired)
    {
        var batch = retired.Batch.Sequenced;
        finished = batch.Turn.Number;
        gauges.CommandsInFlight = commandsInFlight -= batch.Input.Count;
        gauges.OpenOrders = openOrders = retired.OpenOrders;
        nextExpiry = retired.NextExpiry;

        // Whatever the replay has said of calls, the instruments say again as the host starts.
        if (batch.Input.Directives is [HostStarted])
            timetable = null;
        foreach (var (symbol, ends) in retired.Calls)
            Timetable.EndCall(symbol, ends);
        batch.Input.Home?.Return(batch.Input, retired.Batch.SliceCount);
        if (batch.Snapshot is { } snapshot)
        {
            // The copy is made on another thread, so that no command waits for it.
            var (capture, position) = capturing.Dequeue();
            Task.Run(() => capture.Result.SetResult(new Snapshot(position, snapshot.ToArray())));
        }
    }

    // With nothing in flight, the registry has heard of every finished order, so equal histories give equal bytes.
    private bool TryCapture()
    {
        if (finished < admitted)
            return false;
        while (captures.TryDequeue(out var capture))
        {
            capturing.Enqueue((capture, commit?.Position ?? 0));
            stages.Registry.Tell(Sequence(new CommandBatch(stages.Symbols), new SnapshotParts(capture.Form)));
        }
        return true;
    }

    /// <summary>Recovery is over. In a live exchange, batches are journaled and the clock counts from now on.</summary>
    /// <param name="JournalPosition">How many entries there are.</param>
    /// <param name="Rules">What it has started with, or null if it only replays.</param>
    /// <param name="HasFollowed">Whether it has been a standby.</param>
    public sealed record Recovered(long JournalPosition, TradingRules? Rules, bool HasFollowed = false);
}
