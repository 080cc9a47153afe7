using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Protocol.Requests;

/// <summary>The bytes of every message that crosses Akka.Remote: a tag, then its fields.</summary>
internal static class RequestCodec
{
    private enum Tag : byte
    {
        Packet = 1,
        CommandRequest = 2,
        ReportsRequest = 3,
        DepthRequest = 4,
        Answer = 5,
        Depth = 6,
        Refusal = 7,
        BalancesRequest = 8,
        Balances = 9,
    }

    public static void Write(ByteWriter writer, object message)
    {
        switch (message)
        {
            case Packet packet:
                writer.Byte((byte)Tag.Packet);
                PacketCodec.Write(writer, packet);
                break;
            case CommandRequest request:
                Begin(writer, Tag.CommandRequest, request);
                CommandCodec.Write(writer, request.Command.Pack());
                break;
            case ReportsRequest request:
                Begin(writer, Tag.ReportsRequest, request);
                writer.Signed(request.After);
                writer.Signed(request.Partition);
                break;
            case DepthRequest request:
                Begin(writer, Tag.DepthRequest, request);
                writer.Text(request.Symbol);
                break;
            case BalancesRequest request:
                Begin(writer, Tag.BalancesRequest, request);
                writer.Text(request.Holder ?? request.Account);
                break;
            case Balances balances:
                writer.Byte((byte)Tag.Balances);
                foreach (var balance in balances.All)
                    BalanceCodec.Write(writer, balance);
                break;
            case Answer answer:
                writer.Byte((byte)Tag.Answer);
                WriteReports(writer, answer.Reports);
                break;
            case Depth depth:
                writer.Byte((byte)Tag.Depth);
                DepthCodec.Write(writer, depth);
                break;
            case Refusal refusal:
                writer.Byte((byte)Tag.Refusal);
                writer.Byte((byte)refusal.Error);
                writer.Text(refusal.Cause);
                break;
            default:
                throw new ArgumentException($"{message.GetType()} has no binary form", nameof(message));
        }
    }

    public static object Read(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes);
        return (Tag)reader.Byte() switch
        {
            Tag.Packet => PacketCodec.Read(ref reader),
            Tag.Answer => new Answer(ReadReports(ref reader)),
            Tag.Depth => DepthCodec.Read(ref reader),
            Tag.Balances => new Balances(BalanceCodec.ReadAll(bytes[1..])),
            Tag.Refusal => new Refusal((ExchangeError)reader.Byte(), reader.Text()),
            var tag => ReadRequest(tag, ref reader),
        };
    }

    private static void Begin(ByteWriter writer, Tag tag, Request request)
    {
        writer.Byte((byte)tag);
        writer.Text(request.Account);
        writer.Text(request.Secret);
    }

    private static Request ReadRequest(Tag tag, ref ByteReader reader)
    {
        var (account, key) = (reader.Text(), reader.Text());
        switch (tag)
        {
            case Tag.CommandRequest:
                CommandCodec.Read(ref reader, out var command);
                return new CommandRequest(account, new ReceivedCommand(command)) { Key = key };
            case Tag.ReportsRequest:
                return new ReportsRequest(account, reader.Signed()) { Key = key, Partition = reader.Count() };
            case Tag.DepthRequest:
                return new DepthRequest(account, reader.Text()) { Key = key };
            case Tag.BalancesRequest:
                return new BalancesRequest(account) { Key = key, Holder = reader.Text() };
            default:
                throw new InvalidDataException($"message type {tag} is unknown");
        }
    }

    private static void WriteReports(ByteWriter writer, IReadOnlyList<Report> reports)
    {
        writer.Text(reports.Count > 0 ? reports[0].Account : "");
        writer.Signed(reports.Count);
        foreach (var report in reports)
        {
            writer.Signed(report.Sequence);
            writer.Signed(report.Partition);
            ReportCodec.Write(writer, PackedReport.From(report), account: 0);
        }
    }

    private static List<Report> ReadReports(ref ByteReader reader)
    {
        var account = reader.Text();
        var reports = new List<Report>();
        for (var left = reader.Count(); left > 0; left--)
        {
            var (sequence, partition) = (reader.Signed(), reader.Count());
            reports.Add(ReportCodec.Read(reader.Record()).Unpack(account, sequence, partition));
        }
        return reports;
    }

    private sealed record ReceivedCommand(PackedCommand Received) : Command
    {
        internal override PackedCommand Pack() => Received;
    }
}
