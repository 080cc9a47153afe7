using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Sessions;

/// <summary>A packet's bytes. A reader ignores what follows the fields it knows, which leaves room for more.</summary>
internal static class PacketCodec
{
    private enum Tag : byte
    {
        Login = 1,
        Commands = 2,
        Acknowledge = 3,
        OpenFeed = 4,
        AcknowledgePages = 5,
        CloseFeed = 6,
        Logout = 7,
        ResolveIds = 8,
        GetStatus = 9,
        Welcome = 64,
        Reports = 65,
        Page = 66,
        Heartbeat = 67,
        LinkBroken = 68,
        Goodbye = 69,
        Partitioned = 70,
        IdsResolved = 71,
        StatusText = 72,
        PlacementChanged = 73,
    }

    public static void Write(ByteWriter writer, Packet packet)
    {
        writer.Signed(packet.Partition);
        writer.Fixed(packet.Session);
        writer.Signed(packet.Link);
        writer.Signed(packet.Number);
        switch (packet.Message)
        {
            case Login login:
                WriteLogin(writer, Tag.Login, login);
                break;
            case ResolveIds resolve:
                WriteLogin(writer, Tag.ResolveIds, resolve.Login);
                writer.Signed(resolve.Ids.Length);
                Array.ForEach(resolve.Ids, writer.Unsigned);
                writer.Bytes(resolve.Wanted);
                if (resolve.Placement is { } digest)
                    writer.Unsigned(digest);
                break;
            case PlacementChanged changed:
                writer.Byte((byte)Tag.PlacementChanged);
                writer.Symbols(changed.Placement.Funded);
                break;
            case IdsResolved resolved:
                writer.Byte((byte)Tag.IdsResolved);
                writer.Bytes(resolved.Partitions);
                break;
            case GetStatus status:
                WriteLogin(writer, Tag.GetStatus, status.Login);
                break;
            case StatusText status:
                writer.Byte((byte)Tag.StatusText);
                writer.Text(status.Text);
                break;
            case Partitioned partitioned:
                writer.Byte((byte)Tag.Partitioned);
                writer.Signed(partitioned.Count);
                break;
            case Commands commands:
                WriteRun(writer, Tag.Commands, commands.First, commands.Count, commands.Bytes);
                break;
            case Reports reports:
                WriteRun(writer, Tag.Reports, reports.First, reports.Count, reports.Bytes);
                break;
            case Acknowledge acknowledge:
                writer.Byte((byte)Tag.Acknowledge);
                writer.Signed(acknowledge.Reports);
                writer.Flag(acknowledge.IsHeartbeat);
                break;
            case OpenFeed open:
                WriteFeed(writer, Tag.OpenFeed, open.Feed);
                writer.Byte((byte)open.Query);
                writer.Symbol(open.Symbol);
                writer.Signed(open.Argument);
                if (open.IsForBalances)
                    writer.Text(open.Holder);
                open.Change?.Write(writer);
                open.Lookup?.Write(writer);
                break;
            case AcknowledgePages pages:
                WriteFeed(writer, Tag.AcknowledgePages, pages.Feed);
                writer.Signed(pages.Pages);
                break;
            case CloseFeed close:
                WriteFeed(writer, Tag.CloseFeed, close.Feed);
                break;
            case Page page:
                WriteFeed(writer, Tag.Page, page.Feed);
                writer.Byte((byte)page.Kind);
                writer.Bytes(page.Bytes.Span);
                break;
            case Welcome welcome:
                writer.Byte((byte)Tag.Welcome);
                writer.Unsigned(welcome.Number);
                writer.Signed(welcome.Accepted);
                writer.Signed(welcome.ReportsAfter);
                break;
            case Goodbye goodbye:
                writer.Byte((byte)Tag.Goodbye);
                writer.Byte((byte)goodbye.Error);
                writer.Text(goodbye.Cause);
                break;
            case Logout:
                writer.Byte((byte)Tag.Logout);
                break;
            case Heartbeat:
                writer.Byte((byte)Tag.Heartbeat);
                break;
            case LinkBroken:
                writer.Byte((byte)Tag.LinkBroken);
                break;
            default:
                throw new ArgumentException($"{packet.Message.GetType()} has no binary form", nameof(packet));
        }
    }

    public static Packet Read(ref ByteReader reader)
    {
        var partition = (int)reader.Signed();
        return new(reader.Fixed(), reader.Count(), reader.Signed(), ReadMessage(ref reader)) { Partition = partition };
    }

    private static SessionMessage ReadMessage(ref ByteReader reader) =>
        (Tag)reader.Byte() switch
        {
            Tag.Login => ReadLogin(ref reader),
            Tag.ResolveIds => new ResolveIds(ReadLogin(ref reader), ReadIds(ref reader), reader.Bytes().ToArray())
            {
                Placement = reader.HasMore ? reader.Unsigned() : null,
            },
            Tag.PlacementChanged => new PlacementChanged(new Placement(reader.Symbols())),
            Tag.IdsResolved => new IdsResolved(reader.Bytes().ToArray()),
            Tag.GetStatus => new GetStatus(ReadLogin(ref reader)),
            Tag.StatusText => new StatusText(reader.Text()),
            Tag.Partitioned => new Partitioned(Math.Min(reader.Count(), ReportPosition.MaxPartitions)),
            Tag.Commands => new Commands(reader.Signed(), reader.Count(), reader.Bytes().ToArray()),
            Tag.Reports => new Reports(reader.Signed(), reader.Count(), reader.Bytes().ToArray()),
            Tag.Acknowledge => new Acknowledge(reader.Signed(), reader.Flag()),
            Tag.OpenFeed => ReadOpenFeed(ref reader),
            Tag.AcknowledgePages => new AcknowledgePages(reader.Unsigned(), reader.Signed()),
            Tag.CloseFeed => new CloseFeed(reader.Unsigned()),
            Tag.Page => new Page(reader.Unsigned(), (PageKind)reader.Byte(), reader.Bytes().ToArray()),
            Tag.Welcome => new Welcome((uint)reader.Unsigned(), reader.Signed(), reader.Signed()),
            Tag.Goodbye => new Goodbye((ExchangeError)reader.Byte(), reader.Text()),
            Tag.Logout => new Logout(),
            Tag.Heartbeat => new Heartbeat(),
            Tag.LinkBroken => new LinkBroken(),
            var tag => throw new InvalidDataException($"message type {tag} is unknown"),
        };

    private static Login ReadLogin(ref ByteReader reader) =>
        new(reader.Text(), reader.Text(), reader.Flag(), reader.Flag(), reader.Signed());

    private static ulong[] ReadIds(ref ByteReader reader)
    {
        var count = reader.Count();
        var ids = count <= ResolveIds.MaxIds ? new ulong[count] : throw new InvalidDataException("too many ids");
        for (var i = 0; i < count; i++)
            ids[i] = reader.Unsigned();
        return ids;
    }

    private static void WriteLogin(ByteWriter writer, Tag tag, Login login)
    {
        writer.Byte((byte)tag);
        writer.Text(login.Account);
        writer.Text(login.Key);
        writer.Flag(login.CancelOnDisconnect);
        writer.Flag(login.IsResuming);
        writer.Signed(login.ReportsAfter);
    }

    private static void WriteRun(ByteWriter writer, Tag tag, long first, int count, ReadOnlyMemory<byte> bytes)
    {
        writer.Byte((byte)tag);
        writer.Signed(first);
        writer.Signed(count);
        writer.Bytes(bytes.Span);
    }

    private static void WriteFeed(ByteWriter writer, Tag tag, ulong feed)
    {
        writer.Byte((byte)tag);
        writer.Unsigned(feed);
    }

    private static OpenFeed ReadOpenFeed(ref ByteReader reader)
    {
        var open = new OpenFeed(reader.Unsigned(), (QueryKind)reader.Byte(), reader.Symbol(), reader.Signed());
        return open.IsForBalances ? open with { Holder = reader.Text() }
            : open.HasChange ? open with { Change = Change.Read(ref reader) }
            : open.IsForHistory ? open with { Lookup = Lookup.Read(ref reader) }
            : open;
    }
}
