using ActorExchange.Actors;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;
using Serilog;

namespace ActorExchange.Cluster;

/// <summary>
/// The sharded actor of one partition. It runs the same pipeline as a single host, on that partition's journal. The
/// first thing that a pipeline does is write, so whoever ran it before can never write again.
/// </summary>
internal sealed class PartitionEntity(int index, NodeParts node) : UntypedActor
{
    private const int MaxStarts = 5;

    // A last snapshot shortens the next start, but nothing trades, and no heartbeat arrives, while a hand-off waits for
    // it.
    private static readonly TimeSpan SnapshotPatience = TimeSpan.FromSeconds(1);

    // The latest login of each session, until the pipeline can take it.
    private Dictionary<long, (Packet Login, IActorRef Relay)> logins = [];
    private Running? running;
    private Task<Running> starting = null!;
    private bool isConfirming, isLeaving;

    protected override void PreStart() => Watch(starting = Task.Run(StartAsync));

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
            case Running started:
                running = started;
                Log.Information("Partition {Partition} is here", index);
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

    private async Task<Running> StartAsync()
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                var journal = node.Store.Journal(index);
                var exchange = await Exchange.StartAsync(node.Core, node.PartsOf(index) with { Journal = journal });
                _ = exchange.Completion.ContinueWith(
                    failed => node.Fail(failed.Exception!.InnerException!),
                    CancellationToken.None,
                    TaskContinuationOptions.OnlyOnFaulted,
                    TaskScheduler.Default);
                return new Running(exchange, journal, exchange.OpenInlet(batches: 1));
            }
            catch (StoreException error) when (attempt < MaxStarts)
            {
                // The last owner may have written once more between this one's reading and its first write.
                Log.Warning("Partition {Partition} tries again to start: {Cause:l}", index, error.Message);
                await Task.Delay(TimeSpan.FromMilliseconds(200));
            }
        }
    }

    // A node that has been replaced must not tell a client what its stale state says. A write proves that it has not.
    private void Confirm()
    {
        if (running is null || isConfirming || logins.Count == 0)
            return;
        (var waiting, logins, isConfirming) = (logins, [], true);
        Watch(WriteAsync(running.Inlet));

        async Task<Confirmed> WriteAsync(Inlet inlet)
        {
            var batch = await inlet.TakeAsync();
            batch.Add(new PackedCommand { Kind = CommandKind.Tick });
            inlet.Send(batch);
            await inlet.DrainAsync();
            return new Confirmed(waiting);
        }
    }

    private async Task StopAsync()
    {
        var (exchange, journal, _) = await starting;
        if (isLeaving)
        {
            await journal.FinishAsync(exchange.CaptureAsync).WaitAsync(SnapshotPatience)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        await exchange.DisposeAsync();
        exchange.Parts.Gauges.Retire();
        Log.Information("Partition {Partition} has left", index);
    }

    /// <summary>Sharding's word that the partition is to move.</summary>
    public sealed record HandOff;

    private sealed record Running(Exchange Exchange, SqlJournal Journal, Inlet Inlet);

    private sealed record Confirmed(Dictionary<long, (Packet Login, IActorRef Relay)> Logins);
}
