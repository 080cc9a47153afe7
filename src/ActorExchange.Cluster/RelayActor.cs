using ActorExchange.Actors.Access;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;

namespace ActorExchange.Cluster;

/// <summary>
/// A node's one face to its clients. It checks logins, and passes packets to and from whichever node has their
/// partition. It holds nothing that a client cannot rebuild by logging in again, here or on another node.
/// </summary>
internal sealed class RelayActor(NodeParts node, IActorRef region, TaskCompletionSource ready)
    : UntypedActor, IWithTimers
{
    private const int MaxIdleSeconds = 30;
    private const int MaxResolving = 1000;

    // How stale a node's keys and listings can be.
    private static readonly TimeSpan FollowInterval = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<long, Route> routes = [];
    private readonly ClusterView view = new(Akka.Cluster.Cluster.Get(Context.System), node.Partitions);
    private int resolving;
    private bool hasCaughtUp;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(Second), new Second(), TimeSpan.Zero, TimeSpan.FromSeconds(1));
        Timers.StartPeriodicTimer(nameof(Follow), new Follow(), TimeSpan.Zero, FollowInterval);
    }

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
            case Resolved resolved:
                resolving--;
                if (resolved.Reply is not null)
                    Sender.Tell(resolved.Request with { Message = resolved.Reply }, ActorRefs.NoSender);
                break;
            case Poked poked:
                Note(poked);
                break;
            case Follow:
                AskForAmendments();
                break;
            case Second:
                foreach (var (session, _) in routes.Where(pair => ++pair.Value.IdleSeconds > MaxIdleSeconds).ToList())
                    routes.Remove(session);
                for (var partition = Partition.OfLedger + 1; partition < node.Partitions; partition++)
                    region.Tell(new Poke(partition));
                break;
        }
    }

    // Partitions answer without a sender, and clients always have one.
    private static bool IsClient(IActorRef sender) => !sender.IsNobody() && !sender.Equals(Context.System.DeadLetters);

    private void AskForAmendments() =>
        region.Tell(new Poke(Partition.OfLedger) { Known = node.Venue.Amendments.Version });

    // The node takes no client until it knows of every key that has been revoked.
    private void Note(Poked poked)
    {
        view.Note(poked, Sender.Path.Address);
        var known = node.Venue.Amendments.Version;
        poked.Amendments.ForEach(node.Venue.Amendments.Add);
        if (poked.Amendments.Count < Poked.MaxAmendments)
            hasCaughtUp |= poked is { Partition: Partition.OfLedger, IsReady: true };
        else if (node.Venue.Amendments.Version > known)
            AskForAmendments();
        if (view.IsComplete && hasCaughtUp)
            ready.TrySetResult();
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
                return new StatusText(view.Describe());
            case ResolveIds ids:
                Authenticate(ids.Login);
                if (node.Venue.Placement is var placement && (ids.Placement ?? placement.Digest) != placement.Digest)
                    return new PlacementChanged(placement);
                if (ids.Ids.Length == 0)
                    return new IdsResolved([]);
                Resolve(request, ids);
                return null;
            default:
                return new Heartbeat();
        }
    }

    private void Resolve(Packet request, ResolveIds ids)
    {
        if (ids.Wanted.Length != ids.Ids.Length
            || ids.Wanted.Any(wanted => wanted != ResolveIds.None && wanted >= node.Partitions))
            throw new ExchangeException(ExchangeError.BadMessage, "a claim names a partition that does not exist");

        // Past the limit it is dropped, and its client asks again.
        if (resolving == MaxResolving)
            return;
        resolving++;
        Task.Run(() => ResolveAsync(ids)).PipeTo(Self, Sender, reply => new Resolved(request, reply));
    }

    // No failure here stops the node, since a client chose the input. If the database is gone, the node's lock says so.
    private async Task<SessionMessage?> ResolveAsync(ResolveIds ids)
    {
        try
        {
            return new IdsResolved(
                await node.Store.Cluster.IdClaims.ResolveAsync(ids.Login.Account, ids.Ids, ids.Wanted));
        }
        catch (ExchangeException refusal)
        {
            return new Goodbye(refusal.Error, refusal.Message);
        }
        catch (Exception error)
        {
            Serilog.Log.Warning("A client must ask again: {Cause:l}", error.Message);
            return null;
        }
    }

    private LinkBroken? Relay(Packet packet)
    {
        if ((uint)packet.Partition >= node.Partitions)
            throw new ExchangeException(ExchangeError.SessionLost, "the host has become a cluster, so connect afresh");
        if (packet.Message is Login login)
        {
            var identity = Authenticate(login);
            if (routes.Count >= (long)node.Settings.MaxSessions * node.Partitions
                && !routes.ContainsKey(packet.Session))
                throw new ExchangeException(ExchangeError.LimitReached, "the node is at its limit of sessions");
            routes[packet.Session] = new Route(Sender, identity.Role);
            packet = packet with { Message = login with { Key = identity.KeyHash } };
        }
        if (!routes.TryGetValue(packet.Session, out var route) || !route.Client.Equals(Sender))
            return new LinkBroken();
        route.IdleSeconds = 0;
        region.Tell(new Relayed(packet, route.Role));
        return null;
    }

    private Identity Authenticate(Login login) => node.Venue.Accounts.Authenticate(login);

    private sealed record Route(IActorRef Client, Role Role)
    {
        public int IdleSeconds { get; set; }
    }

    private sealed record Resolved(Packet Request, SessionMessage? Reply);

    private sealed record Second;

    private sealed record Follow;
}
