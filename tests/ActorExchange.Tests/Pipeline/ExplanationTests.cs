using ActorExchange.Actors;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.Pipeline;

public sealed class ExplanationTests : DurableTest
{
    private const string Settings = """
        listed-only = on
        instruments {
          A { tick = 0.05, lot = 0.5, min-price = 10, max-price = 200, max-quantity = 5000 }
          B { max-quantity = 9000000000000000000 }
        }
        """;

    private const string Long = "0.1234567890123456789";
    private const string TooLong = " has more than 18 digits, and numbers are never rounded";
    private const string NoOrder = "the account has no open order 1: it has filled, was removed, or was never accepted";

    [Theory]
    [InlineData("B 1 B 150.25 1", "150.25 is not a multiple of the tick, 1")]
    [InlineData("B 1 A 150.26 1", "150.26 is not a multiple of the tick, 0.05")]
    [InlineData("B 1 A -5 1", "-5 is below the lowest price, 10")]
    [InlineData("B 1 A 9000000000000000000 1", "9000000000000000000 is above the highest price, 200")]
    [InlineData($"B 1 A {Long} 1", $"the price{TooLong}")]
    [InlineData("B 1 A MKT 1 stop=20.01", "the stop price 20.01 is not a multiple of the tick, 0.05")]
    [InlineData("B 1 A 20 1 stop=9", "the stop price 9 is below the lowest price, 10")]
    [InlineData("B 1 A 20 1 stop=201", "the stop price 201 is above the highest price, 200")]
    [InlineData($"B 1 A 20 1 stop={Long}", $"the stop price{TooLong}")]
    [InlineData("B 1 A 20 0", "the quantity must be above 0, not 0")]
    [InlineData("B 1 A 20 0.7", "0.7 is not a multiple of the lot, 0.5")]
    [InlineData("B 1 A 20 5000.5", "5000.5 is above the maximum quantity, 5000")]
    [InlineData($"B 1 A 20 {Long}", $"the quantity{TooLong}")]
    [InlineData(
        "B 1 B 1 9000000000000000000;B 2 B 1 300000000000000000",
        "300000000000000000 more would take the open quantity on this side of the book past 9223372036854775807")]
    [InlineData("B 1 A 20 1 ioc fok", "an order can be immediate-or-cancel or fill-or-kill, but not both")]
    [InlineData("B 1 A MKT 1 post", "a post-only order needs a limit price")]
    [InlineData("B 1 A 20 1 post fok", "a post-only order cannot be immediate-or-cancel or fill-or-kill")]
    [InlineData("B 1 A 20 1 post stop=30", "a post-only order cannot have a stop price")]
    [InlineData("B 1 A MKT 2 show=1", "an iceberg needs a limit price")]
    [InlineData("B 1 A 20 2 show=1 ioc", "an iceberg cannot be immediate-or-cancel or fill-or-kill")]
    [InlineData("B 1 A 20 2 show=0", "the shown quantity must be above 0, not 0")]
    [InlineData("B 1 A 20 2 show=3", "the shown quantity 3 is above the order's quantity, 2")]
    [InlineData("B 1 A 20 2 show=0.7", "the shown quantity 0.7 is not a multiple of the lot, 0.5")]
    [InlineData($"B 1 A 20 2 show={Long}", $"the shown quantity{TooLong}")]
    [InlineData("B 1 A 20 1000.5 show=1", "1000.5 is more than 1000 times the shown quantity, 1")]
    [InlineData("S 1 A 20 1;B 2 A 21 1 post", "a post-only buy at 21 would trade: it must be below the best ask, 20")]
    [InlineData("B 1 A 0 1;B 1 A 20 1", "the id 1 has been used: each order needs a new one, even after a rejection")]
    [InlineData("B 1 C 1 1", "C is not listed on this exchange")]
    [InlineData("B 1 THIRTY-THREE-LETTERS-IS-TOO-LONG! 1 1", Symbol.Rule)]
    [InlineData("HALT A;B 1 A 20 1", "A is halted, and takes only cancels until it is resumed")]
    [InlineData("HALT C", "C is not listed on this exchange")]
    [InlineData("C 1", NoOrder)]
    [InlineData("B 1 A 20 1;S 2 A 20 1;M 1 20 1", NoOrder)]
    [InlineData("B 1 A 20 1 stop=30;M 1 20 2", "the order is a waiting stop, so its modify must name a stop price")]
    [InlineData("B 1 A 20 1;M 1 20.01 1", "20.01 is not a multiple of the tick, 0.05")]
    [InlineData("B 1 A 20 1;M 1 20 -1", "the quantity must be above 0, not -1")]
    [InlineData("B 1 A 20 2 show=1;M 1 20 1001", "1001 is more than 1000 times the shown quantity, 1")]
    [InlineData("B 1 A 20 1;HALT A;M 1 21 1", "A is halted, and takes only cancels until it is resumed")]
    [InlineData(
        "B 1 A 20 1;S 2 A 21 1 post;M 2 19 1",
        "a post-only sell at 19 would trade: it must be above the best bid, 20")]
    public async Task A_rejection_says_what_to_change(string commands, string sentence)
    {
        var ann = await LogInAsync(await StartAsync(Settings), "ann");

        await SendAsync(ann, commands);

        Assert.Equal(sentence, (await ann.GetReportsAsync(after: 0))[^1].Explanation);
    }

    [Fact]
    public async Task So_does_one_that_only_a_program_can_cause_and_no_other_report_has_a_sentence()
    {
        var ann = await LogInAsync(await StartAsync("limits.symbols = 1"), "ann");
        await SendAsync(ann, "S 1 A 5 9;B 2 A 5 2;B 3 A 1 1 ioc;B 4 B 1 1");
        await ann.SubmitAsync(new ModifyOrder(1, 5, 3) { IfOpen = 9 });
        await ann.SubmitAsync(new PlaceOrder(5, "A", Side.Buy, 1, 1) { TimeInForce = (TimeInForce)7 });

        Assert.Equal(
            [
                null, null, null, "the exchange is at its limit of open orders or of symbols (exchange.limits)",
                "the order's open quantity is now 7, not 9",
                "the side, time in force or self-trade prevention has an unknown value",
            ],
            await ExplanationsAsync(ann));
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task It_outlasts_a_restart(bool snapshot)
    {
        var site = await SiteAsync();
        await TradeAsync(site, "B 1 A 1.5 1", snapshot: snapshot);

        await TradeAsync(
            site,
            async ann => Assert.Equal(["1.5 is not a multiple of the tick, 1"], await ExplanationsAsync(ann)),
            "instruments.A.tick = 0.5");
    }

    [Fact]
    public async Task A_snapshot_without_faults_gives_equal_reports_and_the_hash_of_a_full_replay()
    {
        var site = await SiteAsync();
        IReadOnlyList<Report> first = [];
        await TradeAsync(site, async ann =>
        {
            await SendAsync(ann, "B 1 A 1.5 1;S 2 A 1 1;B 3 A 1 1");
            first = await ann.GetReportsAsync(after: 0);
        });
        await using (var store = await Persistence.Store.OpenAsync(site.Options()))
        {
            var journal = store.Journal();
            await using var exchange = await Exchange.StartAsync(Sys, Parts() with { Journal = journal });
            await journal.SaveSnapshotAsync(await exchange.CaptureAsync(StateForm.Hash));
        }

        Assert.Equal(await RecoverAsync(site, isFull: true), await RecoverAsync(site, isFull: false));
        await TradeAsync(site, async ann =>
        {
            var again = await ann.GetReportsAsync(after: 0);
            Assert.Equal(first, again);
            Assert.StartsWith("the price and any stop price must be multiples of the tick", again[0].Explanation);
        });
    }

    [Fact]
    public void The_fault_follows_the_fields_that_the_first_release_reads_and_comes_back_whole()
    {
        var rejection = new PackedReport { Kind = ReportKind.Rejected, Reason = Reason.Price, Account = 3, Id = 9 };
        var fault = new Fault(FaultKind.PriceBelowBand, new Amount(-15025, 2), new Amount(-15, 1));
        var (plain, explained, stripped) = (new ByteWriter(), new ByteWriter(), new ByteWriter());
        ReportCodec.Write(plain, rejection, account: 3);
        ReportCodec.Write(explained, rejection with { Fault = fault }, account: 3);
        ReportCodec.CopyWithoutFaults(explained.Written.Span, stripped);

        // After the length and the flags.
        Assert.Equal(plain.Written[2..].ToArray(), explained.Written[2..plain.Length].ToArray());
        Assert.Equal(plain.Written.ToArray(), stripped.Written.ToArray());
        var read = ReportCodec.Read(explained.Written.Span[1..]).SeenBy(0).Unpack("ann", 1);
        Assert.Equal(fault, PackedReport.From(read).Fault);
    }

    [Fact]
    public void A_fault_from_a_later_version_gives_the_sentence_of_its_reason() => Assert.Equal(
        "the order's options do not go together",
        new Report { Kind = ReportKind.Rejected, Account = "a", Reason = Reason.Options, Fault = new((FaultKind)200) }
            .Explanation);

    private static async Task<IEnumerable<string?>> ExplanationsAsync(ExchangeClient client) =>
        (await client.GetReportsAsync(after: 0)).Select(report => report.Explanation);
}
