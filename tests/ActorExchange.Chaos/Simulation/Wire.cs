using ActorExchange.Client.Sessions;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Chaos.Simulation;

/// <summary>One connection between a client and a node.</summary>
internal sealed class Wire : IConnection
{
    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Line line;
    private readonly Node node;
    private readonly Lane toNode, toClient;
    private IConnection real = null!;

    private Wire(Line line, Node node, Action<Packet> receive)
    {
        (this.line, this.node, Closed) = (line, node, Task.WhenAny(closed.Task, node.Death));
        (toNode, toClient) = (new Lane(Arrive), new Lane(receive));
    }

    public Task Closed { get; }

    public static async Task<Wire> ConnectAsync(Line line, Node node, Action<Packet> receive)
    {
        var wire = new Wire(line, node, receive);
        wire.real = await node.Exchange.Access.Dialer.DialAsync(wire.OnReply, default);
        return wire;
    }

    public void Send(Packet packet) => Carry(toNode, packet);

    /// <summary>The client learns that the connection is gone. The node never does.</summary>
    public void Close() => closed.TrySetResult();

    public ValueTask DisposeAsync() => real.DisposeAsync();

    private void Arrive(Packet packet)
    {
        if (packet.Message is Login)
            _ = node.AdmitAsync(() => real.Send(packet));
        else
            real.Send(packet);
    }

    private void OnReply(Packet packet)
    {
        if (packet.Message is Welcome or Reports)
            _ = node.Traps.PassAsync(packet.Message is Welcome ? Stage.Welcoming : Stage.SendingReports);
        Carry(toClient, packet);
    }

    private void Carry(Lane lane, Packet packet)
    {
        if (node.IsDead || closed.Task.IsCompleted)
            return;
        if (line.Spring(this, lane, isToNode: lane == toNode))
            lane.Carry(packet);
    }
}
