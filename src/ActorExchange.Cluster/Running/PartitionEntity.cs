using ActorExchange.Protocol.Sessions;
using Akka.Actor;
using Serilog;

namespace ActorExchange.Cluster.Running;

/// <summary>
/// The sharded actor of one partition. It runs the same pipeline as a single host, on that partition's journal. The
/// first thing that a pipeline does is write, so whoever ran it before can never write again.
/// </summary>
internal sealed class PartitionEntity(int index, NodeParts node) : UntypedActor
{
    // The latest login of each session, until the pipeline can take it.
    private Dictionary<long, (Packet Login, IActorRef Relay)> logins = [];
    private LivePartition? running;
    private Task<LivePartition> starting = null!;
    private bool isConfirming, isLeaving;

    protected override void PreStart() => Watch(starting = Task.Run(() => LivePartition.StartAsync(node, index)));

    protected override void PostStop()
    {
        if (!isLeaving)
            _ = StopAsync();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Relayed { Packet: { Message: Login login } packet } relayed:
                logins[packet.Session] = (packet with { Message = login with { Vouched = relayed.Role } }, Sender);
                Confirm();
                break;
            case Relayed relayed when running is not null:
                running.Exchange.Access.Sessions.Forward(relayed.Packet);
                break;
            case Relayed { Packet: var packet }:
                Sender.Tell(packet with { Message = new LinkBroken() }, ActorRefs.NoSender);
                break;
            case Poke poke:
                Sender.Tell(AnswerTo(poke));
                break;
            case LivePartition started:
                running = started;
                Confirm();
                break;
            case Confirmed confirmed:
                isConfirming = false;
                foreach (var (login, relay) in confirmed.Logins.Values)
                    running!.Exchange.Access.Sessions.Tell(login, relay);
                Confirm();
                break;
            case HandOff:
                isLeaving = true;
                Become(_ => { });
                StopAsync().PipeTo(Self, success: () => PoisonPill.Instance, failure: _ => PoisonPill.Instance);
                break;
            case Status.Failure { Cause: not OperationCanceledException } failure:
                node.Fail(failure.Cause);
                break;
        }
    }

    private Poked AnswerTo(Poke poke) => running?.Exchange is not { } exchange
        ? new Poked(index, IsReady: false, OpenOrders: 0)
        : new Poked(index, IsReady: true, exchange.Parts.Gauges.OpenOrders)
        {
            Amendments = poke.Known is { } known ? exchange.Venue.Amendments.After(known, Poked.MaxAmendments) : [],
        };

    private void Watch<T>(Task<T> work) =>
        work.PipeTo(Self, failure: error => new Status.Failure((error as AggregateException)?.InnerException ?? error));

    // A node that has been replaced must not tell a client what its stale state says. A write proves that it has not.
    private void Confirm()
    {
        if (running is null || isConfirming || logins.Count == 0)
            return;
        (var waiting, logins, isConfirming) = (logins, [], true);
        Watch(ConfirmAsync(running));

        async Task<Confirmed> ConfirmAsync(LivePartition partition)
        {
            await partition.ConfirmAsync();
            return new Confirmed(waiting);
        }
    }

    private async Task StopAsync()
    {
        await (await starting).DisposeAsync();
        node.Spares.Release(index);
        Log.Information("Partition {Partition} has left", index);
    }

    /// <summary>Sharding's word that the partition is to move.</summary>
    public sealed record HandOff;

    private sealed record Confirmed(Dictionary<long, (Packet Login, IActorRef Relay)> Logins);
}
