using ActorExchange.Actors.Access;
using ActorExchange.Client.Dispatch;
using ActorExchange.Cluster.Seating;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;

namespace ActorExchange.Cluster.Relaying;

/// <summary>
/// A node's one face to its clients. It checks logins, and passes packets to and from whichever node has their
/// partition. It holds nothing that a client cannot rebuild by logging in again, here or on another node.
/// </summary>
internal sealed class RelayActor : UntypedActor, IWithTimers
{
    private const int MaxIdleSeconds = 30;

    private readonly Dictionary<long, Route> routes = [];
    private readonly NodeParts node;
    private readonly ClusterView view;
    private readonly IActorRef region;
    private readonly IdDesk? ids;

    public RelayActor(NodeParts node, ClusterView view, IActorRef region)
    {
        (this.node, this.view, this.region, var self) = (node, view, region, Self);
        if (node.Partitions > 1)
            ids = new IdDesk(node.Database, action => TellAtOnce(self, action));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() =>
        Timers.StartPeriodicTimer(nameof(Second), new Second(), TimeSpan.FromSeconds(1));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Packet { Partition: Packet.Node, Message: Login or Heartbeat or ResolveIds or GetStatus } request
                when IsClient(Sender):
                Answer(request, () => AnswerNode(request));
                break;
            case Packet packet when IsClient(Sender):
                Answer(packet, () => Relay(packet));
                break;
            case Packet reply:
                routes.GetValueOrDefault(reply.Session)?.Client.Tell(reply, ActorRefs.NoSender);
                break;
            case Action resolved:
                resolved();
                break;
            case Second:
                foreach (var (session, _) in routes.Where(pair => ++pair.Value.IdleSeconds > MaxIdleSeconds).ToList())
                    routes.Remove(session);
                break;
        }
    }

    // Partitions answer without a sender, and clients always have one.
    private static bool IsClient(IActorRef sender) => !sender.IsNobody() && !sender.Equals(Context.System.DeadLetters);

    private static void TellAtOnce(IActorRef relay, Action action)
    {
        using (HandOff.If(isBrief: true))
            relay.Tell(action, ActorRefs.NoSender);
    }

    private void Answer(Packet request, Func<SessionMessage?> answer)
    {
        SessionMessage? reply;
        try
        {
            reply = answer();
        }
        catch (ExchangeException refusal)
        {
            Serilog.Log.Warning("{Cause:l}", refusal.Message);
            reply = new Goodbye(refusal.Error, refusal.Message);
        }
        if (reply is not null)
            Sender.Tell(request with { Message = reply }, ActorRefs.NoSender);
    }

    private SessionMessage? AnswerNode(Packet request)
    {
        switch (request.Message)
        {
            case Login login:
                Authenticate(login);
                return new Partitioned(node.Partitions);
            case GetStatus status:
                Authenticate(status.Login);
                return new StatusText(StatusTable.Of(view));
            case ResolveIds asked:
                Authenticate(asked.Login);
                return Resolve(request, asked);
            default:
                return new Heartbeat();
        }
    }

    private SessionMessage? Resolve(Packet request, ResolveIds asked)
    {
        if (asked.Wanted.Length != asked.Ids.Length
            || asked.Wanted.Any(wanted => wanted != ResolveIds.None && wanted >= node.Partitions))
            throw new ExchangeException(ExchangeError.BadMessage, "a claim names a partition that does not exist");

        // A client of release 0.1.0 asks even so.
        if (ids is null)
            return new IdsResolved(new byte[asked.Ids.Length]);
        if (node.Venue.Placement is var placement && (asked.Placement ?? placement.Digest) != placement.Digest)
            return new PlacementChanged(placement);
        var client = Sender;
        ids.Resolve(asked.Login.Account, asked.Ids, asked.Wanted, answer =>
        {
            if (answer is not null)
                client.Tell(request with { Message = answer }, ActorRefs.NoSender);
        });
        return null;
    }

    private LinkBroken? Relay(Packet packet)
    {
        if ((uint)packet.Partition >= node.Partitions)
            throw new ExchangeException(ExchangeError.SessionLost, "the host has become a cluster, so connect afresh");
        if (packet.Message is Login login)
        {
            var identity = Authenticate(login);
            if (!login.IsResuming)
                node.EnsureDatabase();
            if (routes.Count >= (long)node.Venue.Settings.MaxSessions * node.Partitions
                && !routes.ContainsKey(packet.Session))
                throw new ExchangeException(ExchangeError.LimitReached, "the node is at its limit of sessions");
            routes[packet.Session] = new Route(Sender, identity, ids, relayed => region.Tell(relayed, Self));
            packet = packet with { Message = login with { Key = identity.KeyHash } };
        }
        if (!routes.TryGetValue(packet.Session, out var route) || !route.Client.Equals(Sender))
            return new LinkBroken();
        route.Take(packet);
        return null;
    }

    private Identity Authenticate(Login login) => node.Venue.Accounts.Authenticate(login);

    private sealed record Second;
}
