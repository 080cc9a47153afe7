using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;
using Akka.Serialization;

namespace ActorExchange.Cluster;

/// <summary>The binary form of each <see cref="ClusterMessage"/>: a tag, then its fields.</summary>
internal sealed class ClusterSerializer(ExtendedActorSystem system) : Serializer(system)
{
    private enum Tag : byte
    {
        Relayed = 1,
        Poke = 2,
        Poked = 3,
        NodeNews = 4,
    }

    public override int Identifier => 3212;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj)
    {
        var writer = new ByteWriter();
        switch (obj)
        {
            case Relayed relayed:
                writer.Byte((byte)Tag.Relayed);
                writer.Byte((byte)relayed.Role);
                PacketCodec.Write(writer, relayed.Packet);
                if (relayed.Packet.Message is Commands { Check: { } check })
                {
                    writer.Text(check.Account);
                    Array.ForEach(check.SpentElsewhere, place => writer.Signed(place));
                }
                break;
            case Poke poke:
                writer.Byte((byte)Tag.Poke);
                writer.Signed(poke.Partition);
                if (poke.Known is { } known)
                    writer.Signed(known);
                break;
            case Poked poked:
                writer.Byte((byte)Tag.Poked);
                writer.Signed(poked.Partition);
                writer.Flag(poked.IsReady);
                writer.Signed(poked.OpenOrders);
                AmendmentCodec.WriteAll(writer, poked.Amendments);
                break;
            case NodeNews news:
                writer.Byte((byte)Tag.NodeNews);
                writer.Flag(news.HasDatabase);
                writer.Bytes(news.Following);
                break;
        }
        return writer.Written.ToArray();
    }

    public override object FromBinary(byte[] bytes, Type type)
    {
        var reader = new ByteReader(bytes);
        return (Tag)reader.Byte() switch
        {
            Tag.Relayed => new Relayed(Role: (Role)reader.Byte(), Packet: ReadPacket(ref reader)),
            Tag.Poke => new Poke(reader.Count()) { Known = reader.HasMore ? reader.Signed() : null },
            Tag.Poked => new Poked(reader.Count(), reader.Flag(), reader.Signed())
            {
                Amendments = reader.HasMore ? AmendmentCodec.ReadAll(ref reader) : [],
            },
            Tag.NodeNews => new NodeNews(reader.Flag(), reader.Bytes().ToArray()),
            var tag => throw new System.Runtime.Serialization.SerializationException($"message type {tag} is unknown"),
        };
    }

    private static Packet ReadPacket(ref ByteReader reader)
    {
        var packet = PacketCodec.Read(ref reader);
        if (packet.Message is not Commands commands || !reader.HasMore)
            return packet;
        var (account, spent) = (reader.Text(), new List<int>());
        while (reader.HasMore)
            spent.Add(reader.Count());
        return packet with { Message = commands with { Check = new(account, [.. spent]) } };
    }
}
