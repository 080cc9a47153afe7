using System.Diagnostics;
using ActorExchange.Protocol;
using Akka.Actor;

namespace ActorExchange.Cluster.Seating;

/// <summary>
/// Keeps this node's view of the cluster, and acts on it: it starts partitions that are not running, hears of an
/// operator's changes, and has the node follow its share of the journals.
/// </summary>
internal sealed class LookoutActor(NodeParts node, ClusterView view, IActorRef region, TaskCompletionSource ready)
    : UntypedActor, IWithTimers
{
    public const string Name = "lookout";

    // The first is how stale a node's keys and listings can be.
    private static readonly TimeSpan AmendmentInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan RoundInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan MaxLoneOutage = TimeSpan.FromSeconds(5);

    private long notAloneAt = Stopwatch.GetTimestamp();
    private bool hasCaughtUp;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(Round), new Round(), TimeSpan.Zero, RoundInterval);
        Timers.StartPeriodicTimer(nameof(AskLedger), new AskLedger(), TimeSpan.Zero, AmendmentInterval);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Poked poked:
                Note(poked);
                break;
            case NodeNews news:
                view.Note(news, Sender);
                break;
            case AskLedger:
                AskForAmendments();
                break;
            case Round:
                for (var partition = Partition.OfLedger + 1; partition < node.Partitions; partition++)
                    region.Tell(new Poke(partition));
                FollowThePlan();
                TellTheOthers();
                StopIfAloneWithoutDatabase();
                break;
        }
    }

    private void AskForAmendments() =>
        region.Tell(new Poke(Partition.OfLedger) { Known = node.Venue.Amendments.Version });

    // The node takes no client until it knows of every key that has been revoked.
    private void Note(Poked poked)
    {
        view.Note(poked, Sender);
        var known = node.Venue.Amendments.Version;
        poked.Amendments.ForEach(node.Venue.Amendments.Add);
        if (poked.Amendments.Count < Poked.MaxAmendments)
            hasCaughtUp |= poked is { Partition: Partition.OfLedger, IsReady: true };
        else if (node.Venue.Amendments.Version > known)
            AskForAmendments();
        if (view.IsComplete && hasCaughtUp)
            ready.TrySetResult();
    }

    // A spare steps down only once those that replace it have caught up.
    private void FollowThePlan()
    {
        if (view.Plan() is not var (plan, nodes))
            return;
        for (var partition = 0; partition < node.Partitions; partition++)
        {
            var spares = Array.ConvertAll(plan.SparesOf(partition), number => nodes[number]);
            if (spares.Contains(view.Self))
                node.Spares.Follow(partition);
            else if (Array.TrueForAll(spares, spare => view.IsFollowing(spare, partition)))
                node.Spares.Drop(partition);
        }
    }

    private void TellTheOthers()
    {
        var news = new NodeNews(node.HasDatabase, node.Spares.CaughtUp());
        foreach (var member in view.Nodes)
            Context.ActorSelection(new RootActorPath(member) / "user" / Name).Tell(news);
    }

    // Its partitions would wait for ever, when the others could run them.
    private void StopIfAloneWithoutDatabase()
    {
        if (node.HasDatabase || !view.IsDatabaseUpElsewhere)
            notAloneAt = Stopwatch.GetTimestamp();
        else if (Stopwatch.GetElapsedTime(notAloneAt) > MaxLoneOutage)
            node.Fail(new IOException("this node cannot reach the database, and the others can"));
    }

    private sealed record Round;

    private sealed record AskLedger;
}
