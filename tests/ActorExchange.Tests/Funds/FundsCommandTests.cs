using ActorExchange.Actors;
using ActorExchange.Host.Export;

namespace ActorExchange.Tests.Funds;

public sealed class FundsCommandTests : ExchangeTest
{
    private const string Settings = $"exchange {{\n{Venue.Settings}}}";

    [Theory]
    [InlineData(1, 0, "accounts have 100.01 USD, not 100")]
    [InlineData(-1, 1, "ann has 10.01 USD held, but its open orders hold 10")]
    public async Task Exporting_balances_fails_on_a_stray_cent(int available, int held, string cause)
    {
        var exchange = await StartAsync(Venue.Settings);
        await SendAsync(await LogInAsync(exchange, "ann"), "DEPOSIT 1 ann USD 100;B 1 G 5 2");
        var state = PartitionState.Load((await exchange.CaptureAsync()).State);
        var dollars = state.Ledger.Wallets.Named("ann").ByName.Single();
        (dollars.Available, dollars.Held) = (dollars.Available + available, dollars.Held + held);

        var failure = Assert.Throws<InvalidDataException>(
            () => BalanceRows.Write(new CsvWriter(Stream.Null), new(null, default, IsOperator: true), state));

        Assert.Equal($"the books do not balance: {cause}", failure.Message);
    }

    [Fact]
    public async Task The_sockets_order_on_a_funded_instrument_is_refused_with_its_cause()
    {
        using var bench = new Workbench();
        bench.Write("venue.conf", Settings);
        var engine = bench.Start("engine", bench.PathOf("s"), "--config", "venue.conf");
        using var socket = await CourseClient.ConnectAsync(bench.PathOf("s"));

        socket.Send('S', 1, "G", 100, 5);
        socket.Send('S', 2, "A", 100, 5);

        Assert.Equal(["S 2 A 100 5"], await engine.LinesAsync(1));
        await engine.LoggedAsync("Order 1 is ignored: its instrument needs a balance");
    }

    [Fact]
    public async Task Transfers_saved_from_a_spreadsheet_read_like_text()
    {
        using var bench = new Workbench();
        bench.Write("venue.conf", Settings);

        var (_, output, errors) = await bench.PipeAsync(
            "DEPOSIT,1,a,USD,10.5;,credit,\"a\",USD,2,,;@a,BALANCE,,", "run", "--config", "venue.conf");

        Assert.Equal("", errors);
        Assert.Equal(["DEPOSIT 1 A", "CREDIT a A", "BALANCE USD 10.5 0"], RunningProgram.WithoutTimes(output));
    }
}
