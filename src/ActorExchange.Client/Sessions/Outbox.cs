using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>Packs commands into packets, and keeps each until it is answered so that it can be sent again.</summary>
internal sealed class Outbox
{
    // With this many packets under way, commands wait for company. No timer is involved: an answer releases them.
    private const int EagerPackets = 4;

    // Only commands that carry names reach this. One more still fits Akka.Remote's frame.
    private const int MaxPacketBytes = 120_000;

    private readonly ByteWriter open = new();
    private readonly List<Commands> packets = [];
    private int openCount;
    private int sentPackets;

    public long Queued { get; private set; }

    public long Answered { get; private set; }

    public void Add(in PackedCommand command)
    {
        CommandCodec.Write(open, command);
        Queued++;
        if (++openCount == SessionLimits.PacketCommands || open.Length >= MaxPacketBytes)
            Seal();
    }

    /// <summary>The next packet that may leave now, if any.</summary>
    public Commands? Take()
    {
        if (sentPackets == packets.Count && sentPackets < EagerPackets && openCount > 0)
            Seal();
        return sentPackets < packets.Count && Last(packets[sentPackets]) - Answered <= SessionLimits.UnansweredCommands
            ? packets[sentPackets++]
            : null;
    }

    /// <summary>Counts the oldest unanswered command as answered, and returns its number.</summary>
    public long Answer()
    {
        if (++Answered == Last(packets[0]))
        {
            packets.RemoveAt(0);
            sentPackets--;
        }
        return Answered;
    }

    /// <summary>
    /// Goes back to the first packet that the host does not have. It takes packets whole or not at all.
    /// </summary>
    public void Rewind(long accepted) => sentPackets = packets.Count(packet => Last(packet) <= accepted);

    private static long Last(Commands packet) => packet.First + packet.Count - 1;

    private void Seal()
    {
        packets.Add(new Commands(Queued - openCount + 1, openCount, open.Written.ToArray()));
        open.Clear();
        openCount = 0;
    }
}
