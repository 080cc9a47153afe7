using System.Runtime.Serialization;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;
using CsCheck;

namespace ActorExchange.Tests.Protocol;

public sealed class BinaryFormTests() : Akka.TestKit.Xunit2.TestKit(ExchangeSerializer.Configuration)
{
    private const string EveryOption = "S 300 BTC-USD 1.5 2 ioc post show=1 stop=3 stp=both until=2030-01-01";

    private ExchangeSerializer Serializer => new((ExtendedActorSystem)Sys);

    [Fact]
    public void A_commands_bytes_never_change()
    {
        var writer = new ByteWriter();
        CommandCodec.Write(writer, ExchangeTest.Parse(EveryOption));

        Assert.Equal(
            "01FF0FAC02074254432D55534401021E01040101020106038080E6A7F8B5E2E211", Convert.ToHexString(
                writer.Written.Span));
        Assert.Equal(ExchangeTest.Parse(EveryOption), ReadCommand(writer.Written.ToArray()));
    }

    [Fact]
    public void A_modify_with_a_stop_has_a_bit_that_the_first_release_refuses()
    {
        var writer = new ByteWriter();
        CommandCodec.Write(writer, ExchangeTest.Parse("M 1 5 2 stop=4"));

        Assert.StartsWith("03998240", Convert.ToHexString(writer.Written.Span));
    }

    [Fact]
    public void An_unknown_option_is_refused_rather_than_skipped() =>
        Assert.Contains(
            "newer version", Assert.Throws<InvalidDataException>(() => ReadCommand([1, 0x80, 0x80, 0x80, 1])).Message);

    [Fact]
    public void A_report_with_later_fields_still_reads()
    {
        var writer = new ByteWriter();
        ReportCodec.Write(writer, new PackedReport { Kind = ReportKind.Waiting, Account = 4, Id = 9 }, account: 4);

        var report = ReportCodec.Read([.. writer.Written.Span[1..], 1, 2, 3]);

        Assert.Equal((ReportKind.Waiting, 9UL), (report.Kind, report.Id));
    }

    [Fact]
    public void The_explicit_serializer_is_the_one_selected_and_gives_each_message_back()
    {
        SessionMessage[] session =
        [
            new Login("alice", "key", true, false, -1), new Acknowledge(5, true), new Logout(), new Heartbeat(),
            new OpenFeed(1, QueryKind.Watch, Symbol.From("A"), 10), new AcknowledgePages(1, 2), new CloseFeed(3),
            new Welcome(1, 2, 3), new LinkBroken(), new Goodbye(ExchangeError.TooFarBehind, "why"),
        ];
        object[] messages =
        [
            .. session.Select(message => new Packet(-7, 2, 3, message)),
            new ReportsRequest("alice", 4) { Key = "key" },
            new DepthRequest("alice", "A"),
            new Refusal(ExchangeError.LoginRefused, "why"),
        ];

        Assert.All(messages, message =>
        {
            var serializer = Assert.IsType<ExchangeSerializer>(Sys.Serialization.FindSerializerFor(message));
            Assert.Equal(message, serializer.FromBinary(serializer.ToBinary(message), null!));
        });
    }

    [Theory]
    [InlineData(16, 1000)]
    [InlineData(Symbol.MaxLength, 990)]
    public void The_largest_packet_and_answer_fit_an_Akka_Remote_frame(int symbolLength, int rows)
    {
        const decimal Wide = 0.123456789012345678m;
        var (symbol, commands) = (new string('W', symbolLength), new ByteWriter());
        var order = ExchangeTest.Parse(EveryOption) with { Id = ulong.MaxValue, Symbol = Symbol.From(symbol) };
        order.Price = order.Quantity = order.Show = order.Stop = new Amount(long.MaxValue, Amount.MaxScale);
        for (var i = 0; i < SessionLimits.PacketCommands; i++)
            CommandCodec.Write(commands, order);
        var report = new Report
        {
            Kind = ReportKind.Traded,
            Account = "a",
            Symbol = symbol,
            Side = Side.Sell,
            Sequence = long.MaxValue,
            Price = Wide,
            Quantity = Wide,
            Open = Wide,
            RestingId = ulong.MaxValue,
            IncomingId = ulong.MaxValue,
            ExecutionId = long.MaxValue,
        };

        Assert.InRange(commands.Length, 1, 127_000);
        var answer = Answer.OfFirst([.. Enumerable.Repeat(report, 2000)]);
        Assert.Equal(rows, answer.Reports.Count);
        Assert.InRange(Serializer.ToBinary(answer).Length, 1, 127_000);
    }

    [Fact]
    public void Damaged_bytes_are_refused_as_a_serialization_error_and_never_as_a_crash()
    {
        var good = Serializer.ToBinary(new CommandRequest("alice", new PlaceOrder(1, "A", Side.Buy, 1.5m, 2)));
        var refused = 0;
        Gen.Select(Gen.Byte[1, 8], Gen.Int[1, good.Length], Gen.Byte.Array[0, 40]).Sample(
            (tag, kept, tail) =>
            {
                var error = Record.Exception(() => Serializer.FromBinary([tag, .. good[1..kept], .. tail], null!));
                Assert.True(error is null or SerializationException, error?.ToString());
                refused += error is null ? 0 : 1;
            },
            iter: 5000,
            threads: 1);
        Assert.NotEqual(0, refused);
    }

    private static PackedCommand ReadCommand(byte[] bytes)
    {
        var reader = new ByteReader(bytes);
        CommandCodec.Read(ref reader, out var command);
        return command;
    }
}
