using ActorExchange.Actors.History;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;
using Akka.Event;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Both ends of the pipeline for clients with sessions: it takes their commands once each, and as the last stage it
/// gives them their reports. It only ever queues for a client, so a slow one holds up nobody.
/// </summary>
internal sealed class SessionsActor : UntypedActor
{
    // Enough that some gather commands while others are being journaled and matched.
    private const int Batches = 6;

    private readonly FeedHub feeds;
    private readonly Stages stages;
    private readonly SessionTable table;
    private readonly Intake intake;
    private readonly Logins logins;
    private readonly ReportSupply reports;
    private readonly Queries queries;
    private readonly Delivery delivery;
    private readonly OperatorDesk desk;
    private readonly Amendments? decided;
    private readonly Action wake;
    private Watched? announced;
    private ICancelable? nextSweep;
    private bool isLive;

    public SessionsActor(
        Stages stages, Venue venue, Partition partition, Amendments? decided, Gauges gauges, TimeProvider clock,
        SessionTable table, ReportLimits limits, Recorder? recorder, Historian? historian)
    {
        (this.stages, this.table, this.decided) = (stages, table, decided);
        var (self, look) = (Self, new LookAgain());
        wake = () => self.Tell(look, ActorRefs.NoSender);
        feeds = new FeedHub(symbol => venue.IsIn(partition, symbol));
        intake = new Intake(
            new Inlet(stages, Batches, wake),
            partition,
            venue,
            table,
            new Restrictions(clock),
            (session, cause) => logins!.Dismiss(session, ExchangeError.BadMessage, cause));
        var history = historian is null ? null : new HistoryQueries(new(historian), recorder!, stages);
        reports = new ReportSupply(
            limits, history, (session, cause) => logins!.Dismiss(session, cause.Error, cause.Message));
        logins = new Logins(venue, table, feeds, intake, reports, gauges, Context.GetLogger());
        desk = new OperatorDesk(venue, partition, decided, intake);
        var venueQueries = new VenueQueries(venue, table, intake.Restrictions, desk, history, gauges, clock);
        queries = new Queries(feeds, intake, venueQueries, reports, history);
        delivery = new Delivery(reports, table, feeds, logins, queries, intake.Turns, desk, recorder);
    }

    protected override void PreStart() => decided?.Added += wake;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RoutedBatch batch:
                delivery.Deliver(batch);
                intake.OnFinished(batch.Input);
                stages.Registry.Tell(batch.Finished);
                break;
            case Packet { Message: Login login } packet:
                if (logins.LogIn(packet, login, Sender) is { } refusal)
                    Reply(packet, refusal);
                break;
            case Packet packet:
                Receive(packet);
                break;
            case Callback callback:
                callback.Run();
                break;
            case Sweep:
                if (!isLive)
                    desk.Open();
                (nextSweep, isLive) = (null, true);
                logins.Sweep();
                break;
        }

        if (nextSweep is null && isLive && table.Sessions.Count > 0)
            nextSweep = Context.System.Scheduler.ScheduleTellOnceCancelable(1000, Self, new Sweep(), Self);

        // Ahead of the batch that holds a new subscription's snapshot.
        if (!ReferenceEquals(feeds.Watched, announced))
            stages.Sequencer.Tell(new SetWatched(announced = feeds.Watched));
        desk.Proceed();
        intake.Pump();
    }

    protected override void PostStop()
    {
        nextSweep?.Cancel();
        decided?.Added -= wake;
    }

    private void Receive(Packet packet)
    {
        var link = table.FindById(packet.Session)?.Link;
        if (link is null || !link.IsFrom(packet, Sender))
        {
            Reply(packet, new LinkBroken());
            return;
        }
        if (!link.IsNext(packet))
        {
            logins.Detach(link.Session);
            Reply(packet, new LinkBroken());
            return;
        }
        link.Session.SilentSeconds = 0;
        if (!link.Session.IsClosing || packet.Message is Acknowledge)
            Handle(link, packet.Message);
    }

    private void Handle(Link link, SessionMessage message)
    {
        var session = link.Session;
        switch (message)
        {
            case Commands { Count: > 0 and <= SessionLimits.PacketCommands } commands
                when commands.First == session.Accepted + 1
                    && session.Unanswered + commands.Count <= SessionLimits.UnansweredCommands:
                intake.Add(session, commands);
                break;
            case Acknowledge acknowledge:
                link.Acknowledge(acknowledge.Reports);
                if (acknowledge.IsHeartbeat)
                    link.Send(new Heartbeat());
                reports.Trim(session.Account);
                reports.Send(link);
                break;
            case Logout:
                logins.Close(session);
                break;
            default:
                if (!queries.TryHandle(link, message))
                {
                    var cause = $"a {message.GetType().Name} message is out of turn or over a limit";
                    logins.Dismiss(session, ExchangeError.BadMessage, cause);
                }
                break;
        }
    }

    private void Reply(Packet packet, SessionMessage message) =>
        Sender.Tell(new Packet(packet.Session, packet.Link, 0, message), ActorRefs.NoSender);

    /// <summary>Comes once a second after recovery, while there are sessions.</summary>
    public sealed record Sweep;

    /// <summary>A batch is free, or the node has heard of an amendment.</summary>
    private sealed record LookAgain;
}
