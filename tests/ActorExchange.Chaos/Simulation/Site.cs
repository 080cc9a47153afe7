using System.Collections.Concurrent;
using ActorExchange.Actors;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using Akka.Actor;

namespace ActorExchange.Chaos.Simulation;

/// <summary>The database, the clock, and the nodes that run on them: one, or two while one is being replaced.</summary>
internal sealed class Site(ActorSystem system, ExchangeSettings settings, Verdict verdict)
{
    private readonly ConcurrentQueue<Task> lives = new();
    private volatile Node[] serving = [];
    private volatile bool isClosed;

    public Database Database { get; } = new();

    public JumpingClock Clock { get; } = new();

    /// <summary>The node that started last.</summary>
    public Node Current => serving[^1];

    /// <summary>Starts nodes until one has become the writer.</summary>
    public async Task ReviveAsync()
    {
        while (!await TryStartAsync(new Node()))
            ThrowIfClosed();
    }

    /// <summary>False if the node crashed first, or another wrote the entry that it needed.</summary>
    /// <param name="node">The new one.</param>
    /// <param name="follow">For a spare: what happens until it takes over. Without it, the node recovers.</param>
    public async Task<bool> TryStartAsync(Node node, Func<Standby, Task>? follow = null)
    {
        var parts = new ExchangeParts(settings)
        {
            Journal = new NodeStorage(Database, node),
            Clock = Clock,
            Sinks = [node],
        };
        try
        {
            node.Exchange = await (follow is null ? Exchange.StartAsync(system, parts) : TakeOverAsync(parts, follow));
        }
        catch (StorageFault)
        {
            node.Crash();
            return false;
        }
        lives.Enqueue(LiveAsync(node));
        Checks.LedgerAddsUp(await node.Exchange.CaptureAsync());
        serving = [.. serving.Where(other => !other.IsDead), node];
        if (isClosed)
            node.Crash();
        return true;
    }

    /// <summary>Any node that is up, once there is one.</summary>
    public async Task<Node> ReachAsync(Random random, CancellationToken cancellation)
    {
        for (; ; await Task.Delay(5, cancellation))
        {
            ThrowIfClosed();
            if (Array.FindAll(serving, node => !node.IsDead) is [_, ..] up)
                return up[random.Next(up.Length)];
        }
    }

    /// <summary>Crashes every node for good, which ends the clients' sessions too.</summary>
    public Task CloseAsync()
    {
        isClosed = true;
        Array.ForEach(serving, node => node.Crash());
        return Task.WhenAll(lives);
    }

    private async Task<Exchange> TakeOverAsync(ExchangeParts parts, Func<Standby, Task> follow)
    {
        var standby = await Standby.StartAsync(system, parts);
        await follow(standby);
        return await standby.TakeOverAsync();
    }

    // A process exits when its pipeline fails.
    private async Task LiveAsync(Node node)
    {
        var end = await Task.WhenAny(node.Exchange.Completion, node.Death);
        if (end.Exception?.InnerException is { } cause and not StorageFault)
            verdict.Fail(cause);
        node.Crash();
        await node.Exchange.DisposeAsync();
    }

    private void ThrowIfClosed()
    {
        if (isClosed)
            throw new ExchangeException(ExchangeError.Closed, "the round is over");
    }
}
