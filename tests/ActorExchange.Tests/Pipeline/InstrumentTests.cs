using ActorExchange.Actors.Access;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Pipeline;

public sealed class InstrumentTests : ExchangeTest
{
    private const string Listed = """
        instruments {
          "BTC-USD" { tick = 0.25, lot = 0.001, min-price = 100, max-price = 200, max-quantity = 5 }
          "BRK.B" { lot = 100 }
          SPREAD { tick = 0.5, min-price = -10 }
        }
        """;

    [Theory]
    [InlineData("S 1 BTC-USD 185.25 0.010 show=0.004;B 2 BTC-USD MKT 0.005;M 1 185.5 1.5",
        "S 1 BTC-USD 185.25 0.01;E 1 2 1 185.25 0.004;E 1 2 2 185.25 0.001;M 1 A;S 1 BTC-USD 185.5 1.5")]
    [InlineData("B 1 BTC-USD 185.26 1;B 2 BTC-USD 99.75 1;B 3 BTC-USD 200.25 1;B 4 BTC-USD 150 1 stop=150.1",
        "R 1 price;R 2 price;R 3 price;R 4 price")]
    [InlineData("B 1 BTC-USD 150 0.0005;B 2 BTC-USD 1 5.001;B 3 BTC-USD 150 -1;B 4 BTC-USD 150 1 show=0.0015",
        "R 1 quantity;R 2 quantity;R 3 quantity;R 4 options")]
    [InlineData("B 1 BRK.B 1 150;B 2 BRK.B 1 300;M 2 1 250;M 2 1.5 100;M 2 1 100",
        "R 1 quantity;B 2 BRK.B 1 300;M 2 R;M 2 R;M 2 A")]
    [InlineData("B 1 SPREAD -2.5 1;S 2 SPREAD -10 2", "B 1 SPREAD -2.5 1;E 1 2 1 -2.5 1;S 2 SPREAD -10 1")]
    [InlineData("B 1 EUR/USD 1.5 1;B 2 EUR/USD -1 1;B 3 THIRTY-TWO-LETTERS-IS-THE-LIMIT. 0 1;"
        + "B 4 THIRTY-THREE-LETTERS-IS-TOO-LONG! 0 0;B 5 \u20ac 1 1",
        "R 1 price;R 2 price;B 3 THIRTY-TWO-LETTERS-IS-THE-LIMIT. 0 1;R 4 symbol;R 5 symbol")]
    [InlineData(
        "B 1 A 9223372036854775807 1;B 2 A 9223372036854775808 1;B 3 A 1 99999999999999999999999999999999999999999",
        "B 1 A 9223372036854775807 1;R 2 price;R 3 quantity")]
    [InlineData("B 1 A 1 1 ioc fok;B 1 \u20ac 1 0", "R 1 options;R 1 duplicate-id")]
    [InlineData("B 1 A 1 1;B 2 A 1 1;HALT A;B 3 A 1 1;M 1 1 1;C 1;B 4 B 1 1;C * A;RESUME A;B 3 A 1 1;B 5 A 1 1",
        "B 1 A 1 1;B 2 A 1 1;HALT A A;R 3 halted;M 1 R;X 1 A;B 4 B 1 1;X 2 A;RESUME A A;R 3 duplicate-id;B 5 A 1 1")]
    [InlineData(
        "B 3 A 1 1;B 1 B 1 1;S 2 A MKT 1 stop=0;C * \u20ac;C * C;C *;C *", "B 3 A 1 1;B 1 B 1 1;W 2;X 1 A;X 2 A;X 3 A")]
    public async Task Commands_give_these_reports(string commands, string reports) =>
        Assert.Equal(reports.Split(';'), await SendAsync(await LogInAsync(await StartAsync(Listed), "a"), commands));

    [Fact]
    public async Task With_listed_symbols_only_no_other_is_created()
    {
        var client = await LogInAsync(await StartAsync(Listed + "\nlisted-only = on"), "a");

        Assert.Equal(
            ["R 1 symbol", "HALT A R symbol", "HALT BRK.B A"], await SendAsync(client, "B 1 A 1 1;HALT A;HALT BRK.B"));
        var instruments = await client.GetInstrumentsAsync();
        Assert.Equal([("BTC-USD", false), ("BRK.B", true), ("SPREAD", false)], instruments.Select(
            one => (one.Symbol, one.IsHalted)));
        Assert.Equal(
            new Instrument
            {
                Symbol =
                "BTC-USD",
                Tick = 0.25m,
                Lot = 0.001m,
                MinPrice = 100,
                MaxPrice = 200,
                MaxQuantity = 5
            },
            instruments[0]);
    }

    [Fact]
    public async Task An_order_expires_by_itself_when_its_time_comes()
    {
        var clock = new ShiftedClock();
        var client = await LogInAsync(await StartAsync(Parts() with { Clock = clock }), "a");
        var until = clock.GetUtcNow().AddHours(1);
        await client.SubmitAsync(new PlaceOrder(1, "A", Side.Sell, 5, 2) { Until = until });
        await client.SubmitAsync(new PlaceOrder(2, "B", Side.Sell, null, 3) { Until = until.AddTicks(-1), Stop = 1 });
        await client.SubmitAsync(new PlaceOrder(3, "A", Side.Sell, 6, 1) { Until = until.AddHours(1) });

        clock.Shift = TimeSpan.FromHours(1);

        var expiries = (await client.ReadReportsAsync().NextAsync(5))[3..];
        Assert.Equal(["K 2 3 expired", "K 1 2 expired"], Lines(expiries));
        Assert.All(expiries, report => Assert.True(report.Time >= until));
        Assert.Equal([3UL], (await client.GetOrdersAsync()).Select(order => order.Id));
    }

    [Fact]
    public async Task An_order_never_trades_at_or_after_its_time_even_before_the_timer_fires()
    {
        var clock = new ShiftedClock { TimersRing = false };
        var client = await LogInAsync(await StartAsync(Parts() with { Clock = clock }), "a");
        await client.SubmitAsync(new PlaceOrder(1, "A", Side.Sell, 5, 2) { Until = clock.GetUtcNow().AddHours(1) });

        clock.Shift = TimeSpan.FromHours(1);

        Assert.Equal(["B 2 A 5 1", "K 3 1 expired"], await SendAsync(client, "B 2 A 5 1;S 3 A 5 1 until=2001-01-01"));
        Assert.Equal("K 1 2 expired", Lines(await client.ReadReportsAsync().NextAsync(2))[1]);
    }

    [Theory]
    [InlineData("instruments.A.tick = 0", "exchange.instruments.\"A\".tick: '0' is not above 0")]
    [InlineData("instruments.A.tik = 1", "exchange.instruments.\"A\".tik: unknown setting")]
    [InlineData("instruments { BRK.B { tick = 1 } }", "put a name with a dot in quotes")]
    [InlineData("instruments { \"A B\" { tick = 1 } }", "a symbol has 1 to 32")]
    [InlineData("instruments.A { tick = 0.5, min-price = 0.75 }", "is not a multiple of the tick, 0.5")]
    [InlineData("instruments.A { min-price = 2, max-price = 1 }", "max-price: is below min-price")]
    [InlineData("instruments = [A, B]", "exchange.instruments: needs a block")]
    [InlineData("instruments.A = 5", "exchange.instruments.\"A\": needs a block")]
    [InlineData("listed-only = perhaps", "'perhaps' is not on or off")]
    [InlineData("limits.orders = 5", "exchange.limits.orders: unknown setting")]
    [InlineData("sessions.timeout = soon", "is not a duration")]
    public void A_bad_setting_is_refused_by_its_path(string settings, string cause) =>
        Assert.Contains(cause, Assert.Throws<SettingsException>(() => Parts(settings)).Message);

    /// <summary>The real clock, moved on by hand. Its timers ring early, as after a step of the wall clock.</summary>
    private sealed class ShiftedClock : TimeProvider
    {
        public TimeSpan Shift { get; set; }

        public bool TimersRing { get; init; } = true;

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Shift;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            new Early(base.CreateTimer(TimersRing ? callback : _ => { }, state, dueTime, period));

        private sealed class Early(ITimer timer) : ITimer
        {
            public bool Change(TimeSpan dueTime, TimeSpan period) => timer.Change(TimeSpan.FromMilliseconds(5), period);

            public void Dispose() => timer.Dispose();

            public ValueTask DisposeAsync() => timer.DisposeAsync();
        }
    }
}
