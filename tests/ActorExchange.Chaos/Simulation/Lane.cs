using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Chaos.Simulation;

/// <summary>One direction of a connection. Whatever it delivers, it delivers in order.</summary>
internal sealed class Lane(Action<Packet> deliver)
{
    private readonly Queue<Packet> held = new();
    private bool isHolding;
    private volatile bool isLosing;

    /// <summary>While set, packets vanish without a sign.</summary>
    public bool IsLosing
    {
        get => isLosing;
        set => isLosing = value;
    }

    public void Carry(Packet packet)
    {
        lock (held)
        {
            if (isLosing)
                return;
            if (isHolding)
                held.Enqueue(packet);
            else
                deliver(packet);
        }
    }

    public void Hold()
    {
        lock (held)
            isHolding = true;
    }

    public void Release()
    {
        lock (held)
        {
            while (held.TryDequeue(out var packet))
                deliver(packet);
            isHolding = false;
        }
    }
}
