using ActorExchange.Actors.Access;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;

namespace ActorExchange.Cluster.Relaying;

/// <summary>
/// One login's way through this node to its partition. Its packets go on in the order that they came.
/// </summary>
/// <param name="client">Where its replies go.</param>
/// <param name="identity">Who has logged in.</param>
/// <param name="ids">Null if there is only one partition, which needs no claims.</param>
/// <param name="send">Passes a packet to the partition.</param>
internal sealed class Route(IActorRef client, Identity identity, IdDesk? ids, Action<Relayed> send)
{
    // More than a client's window. Any packet may be dropped: its session notices the gap, and sends it again.
    private const int MaxWaiting = 64;

    private readonly Queue<Packet> waiting = new();
    private bool isChecking, isSending;

    public IActorRef Client => client;

    public int IdleSeconds { get; set; }

    public void Take(Packet packet)
    {
        IdleSeconds = 0;
        if (ids is null)
        {
            send(new Relayed(packet, identity.Role));
        }
        else if (!isChecking || (waiting.Count < MaxWaiting && ids.CanHoldMore))
        {
            waiting.Enqueue(packet);
            ids.HeldPackets++;
            SendWaiting(ids);
        }
    }

    private void SendWaiting(IdDesk desk)
    {
        for (isSending = true; !isChecking && waiting.TryDequeue(out var packet);)
        {
            desk.HeldPackets--;
            isChecking = packet.Message is Commands;
            if (packet.Message is Commands commands)
                desk.Check(identity.Account, packet.Partition, commands, answer => OnChecked(packet, answer));
            else
                send(new Relayed(packet, identity.Role));
        }

        isSending = false;
    }

    private void OnChecked(Packet packet, SessionMessage? answer)
    {
        isChecking = false;
        if (answer is Commands)
            send(new Relayed(packet with { Message = answer }, identity.Role));
        else if (answer is Goodbye)
            client.Tell(packet with { Message = answer }, ActorRefs.NoSender);
        if (!isSending)
            SendWaiting(ids!);
    }
}
