using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;
using Akka.Event;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Both ends of the pipeline for clients with sessions: it takes their commands once each, and as the last stage it
/// gives them their reports. It only ever queues for a client, so a slow one holds up nobody.
/// </summary>
internal sealed partial class SessionsActor : UntypedActor
{
    // Enough that some gather commands while others are being journaled and matched.
    private const int Batches = 6;
    private const int QueriesUnderWay = 4;

    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly Stages stages;
    private readonly ExchangeParts parts;
    private readonly ExchangeSettings settings;
    private readonly SessionTable table;
    private readonly FeedHub feeds = new();
    private readonly Intake intake;
    private IReadOnlySet<Symbol>? announced;

    public SessionsActor(Stages stages, ExchangeParts parts, SessionTable table)
    {
        (this.stages, this.parts, settings, this.table) = (stages, parts, parts.Settings, table);
        var (self, free) = (Self, new BatchFree());
        intake = new Intake(
            new Inlet(stages, Batches, () => self.Tell(free, ActorRefs.NoSender)),
            parts.Partition,
            (session, cause) => Dismiss(session, ExchangeError.BadMessage, cause));
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Batch batch:
                Deliver(batch);
                stages.Registry.Tell(batch.Finished);
                break;
            case Packet { Message: Login login } packet:
                LogIn(packet, login);
                break;
            case Packet packet:
                Receive(packet);
                break;
            case Sweep:
                SweepSessions();
                break;
        }

        // Ahead of the batch that holds a new subscription's snapshot.
        if (feeds.Watched != announced)
            stages.Sequencer.Tell(new SequencerActor.SetWatched(announced = feeds.Watched));
        intake.Pump();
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
            Detach(link.Session);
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
                link.SendReports();
                if (acknowledge.IsHeartbeat)
                    link.Send(new Heartbeat());
                break;
            case OpenFeed { Query: CommandKind.GetReports } request:
                link.Send(
                    new Page(request.Feed, PageKind.LastRows, KeptReports(session.Account.Log, request.Argument)));
                break;
            case OpenFeed request when IsAllowed(request, link):
                feeds.Open(link, request);
                break;
            case AcknowledgePages pages:
                link.Feeds.GetValueOrDefault(pages.Feed)?.Acknowledge(pages.Pages);
                break;
            case CloseFeed close:
                if (link.Feeds.TryGetValue(close.Feed, out var feed))
                    feeds.Close(feed);
                break;
            case Logout:
                Close(session);
                break;
            default:
                Dismiss(session, ExchangeError.BadMessage,
                    $"a {message.GetType().Name} message is out of turn or over a limit");
                break;
        }
        if (message is OpenFeed or AcknowledgePages or CloseFeed)
            StartQueries(session);
    }

    // A query is one command, but its answer may be a whole book. So each session has only a few under way.
    private void StartQueries(Session session)
    {
        if (session.Link is not { } link || session.IsClosing)
            return;
        var room = QueriesUnderWay - session.QueriesInFlight - link.Feeds.Values.Count(feed => feed.HasUnsentRows);
        foreach (var feed in link.Feeds.Values.Where(feed => !feed.IsStarted).OrderBy(feed => feed.Id).Take(room))
        {
            session.QueriesInFlight++;
            intake.Add(session, feed.Start());
        }
    }

    private static bool IsAllowed(OpenFeed request, Link link) =>
        request.Query is CommandKind.GetOrders or (>= CommandKind.GetDepth and <= CommandKind.Watch)
        && link.Feeds.Count < SessionLimits.Feeds
        && !link.Feeds.ContainsKey(request.Feed);

    private static Memory<byte> KeptReports(ReportLog reports, long after)
    {
        var cursor = reports.Seek(Math.Clamp(after, reports.KeptAfter, reports.Last));
        var page = new ByteWriter();
        page.Signed(cursor.Sent + 1);
        while (page.Length < SessionLimits.PacketBytes && cursor.Next() is { } next)
            page.Raw(next.Bytes.Span);
        return page.Written;
    }

    private void Reply(Packet packet, SessionMessage message) =>
        Sender.Tell(new Packet(packet.Session, packet.Link, 0, message), ActorRefs.NoSender);

    /// <summary>Comes once a second after recovery, while there are sessions.</summary>
    public sealed record Sweep;

    private sealed record BatchFree;
}
