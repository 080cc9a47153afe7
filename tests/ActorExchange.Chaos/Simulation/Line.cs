using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Chaos.Simulation;

/// <summary>One client's way to the site, over one <see cref="Wire"/> after another.</summary>
internal sealed class Line(Site site, Verdict verdict, int seed) : IDialer
{
    private readonly Random random = new(seed);
    private Trap? trap;
    private volatile Wire? wire;

    /// <summary>Acts on the wire that a packet is about to take, and returns whether the packet goes on.</summary>
    public delegate bool Effect(Wire wire, Lane lane);

    public string Name => "the simulation";

    // So that a first login, too, is tried until it succeeds.
    public int Choices => int.MaxValue;

    public Wire? Wire => wire;

    public async Task<IConnection> DialAsync(Action<Packet> receive, CancellationToken cancellation)
    {
        var node = await site.ReachAsync(random, cancellation);
        try
        {
            return wire = await Wire.ConnectAsync(this, node, packet => Deliver(packet, receive));
        }
        catch (ExchangeException stopped)
        {
            throw new IOException("the node has just stopped", stopped);
        }
    }

    /// <summary>Completes once the next packet in that direction has met the effect.</summary>
    public Task<(Wire Wire, Lane Lane)> SetAsync(bool isToNode, Effect effect)
    {
        var set = new Trap(isToNode, effect, new(TaskCreationOptions.RunContinuationsAsynchronously));
        Volatile.Write(ref trap, set);
        return set.Sprung.Task;
    }

    /// <returns>Whether the packet goes on.</returns>
    public bool Spring(Wire on, Lane lane, bool isToNode)
    {
        var set = Volatile.Read(ref trap);
        if (set?.IsToNode != isToNode || Interlocked.CompareExchange(ref trap, null, set) != set)
            return true;
        var goesOn = set.Effect(on, lane);
        set.Sprung.SetResult((on, lane));
        return goesOn;
    }

    // Or the mailbox that calls it would swallow the client's failure.
    private void Deliver(Packet packet, Action<Packet> receive)
    {
        try
        {
            receive(packet);
        }
        catch (Exception error)
        {
            verdict.Fail(error);
        }
    }

    private sealed record Trap(bool IsToNode, Effect Effect, TaskCompletionSource<(Wire, Lane)> Sprung);
}
