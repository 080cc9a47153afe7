using ActorExchange.Actors.Access;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.TradingDay;

public sealed class ScheduleTests : DayTest
{
    [Fact]
    public async Task A_day_has_two_auctions_and_then_its_day_orders_expire()
    {
        var ann = await StartDayAsync();

        Assert.Equal(
            ["R 1 closed", "AUCTION A R closed", "UNCROSS A R closed", "R 2 options"],
            await SendAtAsync(ann, "01-07 08:59:59", "B 1 A 10 5;AUCTION A;UNCROSS A;B 2 FREE 10 5 day"));
        await SendAtAsync(ann, "01-07 09:00", "B 3 A 11 5 day;S 4 A 11 2;S 5 A 20 1");
        await SendAtAsync(ann, "01-07 09:30", "S 6 A 11 1");
        await SendAtAsync(ann, "01-07 15:59:59", "S 7 A MKT 1");
        await SendAtAsync(ann, "01-07 16:00", "M 5 21 1;C 5");

        var reports = await ann.GetReportsAsync(after: 7);
        Assert.Equal(
            ["E 4 3 1 11 2", "E 3 6 1 11 1", "S 7 A MKT 1", "E 7 3 1 11 1", "K 3 1 expired", "M 5 R", "X 5 A"],
            Lines(reports));
        Assert.Equal(
            [At("01-07 09:30"), At("01-07 16:00")], reports.Where(one => one.IsAuction).Select(one => one.Time));
    }

    [Fact]
    public async Task The_close_frees_what_day_orders_and_unfilled_market_orders_held()
    {
        var ann = await StartDayAsync($$"""
            {{Hours}}
            assets { USD.decimals = 2, GOLD.decimals = 2 }
            instruments.A { base = GOLD, quote = USD, maker-fee = 0.01, taker-fee = 0.1 }
            """);
        await SendAtAsync(ann, "01-07 15:55", "DEPOSIT 1 ann USD 100;DEPOSIT 2 ann GOLD 9");
        await SendAsync(ann, "B 1 A 10 2;S 2 A MKT 5;S 3 A 90 1 day;S 4 A 99 1");
        Assert.Equal([new("GOLD", 2, 7, 0), new("USD", 80, 20, 0)], await ann.GetBalancesAsync());

        Clock.SetUtcNow(At("01-07 16:00"));

        Assert.Equal([new("GOLD", 7.8m, 1, 0), new("USD", 98, 0, 0)], await ann.GetBalancesAsync());
    }

    [Fact]
    public async Task The_open_comes_with_no_command_to_move_the_time_on()
    {
        var ann = await StartDayAsync();
        await SendAtAsync(ann, "01-07 09:29", "B 1 A 10 5;S 2 A 10 5");
        var reports = ann.ReadReportsAsync().NextAsync(3);

        await Wait.UntilAsync(() =>
        {
            Clock.Advance(TimeSpan.FromSeconds(20));
            return reports.IsCompleted;
        });

        Assert.Equal((true, At("01-07 09:30")), ((await reports)[2].IsAuction, (await reports)[2].Time));
    }

    [Theory]
    [InlineData("01-08 12:00", TradingPhase.Continuous)]
    [InlineData("01-09 12:00", TradingPhase.Closed)]
    [InlineData("01-12 12:00", TradingPhase.Closed)]
    [InlineData("01-14 09:10", TradingPhase.Call)]
    public async Task It_stays_closed_on_holidays_and_at_weekends(string time, TradingPhase phase)
    {
        var ann = await StartDayAsync();
        Clock.SetUtcNow(At(time));

        var listed = (await ann.GetInstrumentsAsync()).Single(one => one.Symbol == "A");

        Assert.Equal((phase, phase == TradingPhase.Closed, "main"), (listed.Phase, listed.IsHalted, listed.Schedule));
    }

    // New York's clocks skip 02:00 to 03:00 on 10 March 2030, and repeat 01:00 to 02:00 on 3 November.
    [Theory]
    [InlineData("09:30", "03-09 14:30"), InlineData("09:30", "03-10 13:30"), InlineData("02:30", "03-10 07:00")]
    [InlineData("09:30", "11-02 13:30"), InlineData("09:30", "11-03 14:30"), InlineData("01:30", "11-03 05:30")]
    public async Task The_open_follows_daylight_saving(string open, string opensAt)
    {
        Clock.SetUtcNow(At(opensAt).AddDays(-3));
        var ann = await StartDayAsync($$"""
            schedules.ny { zone = America/New_York, days = [sat, sun], open = "{{open}}", close = "16:00" }
            instruments.A.schedule = ny
            """);
        var phases = new List<TradingPhase>();

        // The third is within the repeated hour, before the clock shows the open again.
        foreach (var seconds in (int[])[-1, 0, 45 * 60])
        {
            Clock.SetUtcNow(At(opensAt).AddSeconds(seconds));
            phases.Add((await ann.GetDepthAsync("A")).Phase);
        }

        Assert.Equal([TradingPhase.Closed, TradingPhase.Continuous, TradingPhase.Continuous], phases);
    }

    [Fact]
    public async Task A_halt_holds_up_the_open_until_the_resume()
    {
        var ann = await StartDayAsync();
        await SendAtAsync(ann, "01-07 09:10", "B 1 A 10 5;S 2 A 10 5;HALT A");

        Assert.Equal(
            ["R 3 halted", "RESUME A A", "E 2 1 1 10 5"], await SendAtAsync(ann, "01-07 10:00", "B 3 A 1 1;RESUME A"));
    }

    [Fact]
    public async Task An_operator_gives_and_takes_away_a_schedule_and_a_collar()
    {
        var ann = await StartDayAsync();
        await ann.Operator.ChangeInstrumentAsync("FREE", new() { Schedule = "main", Collar = 0 });
        Assert.Equal(["R 1 closed"], await SendAsync(ann, "B 1 FREE 10 1"));

        await ann.Operator.ChangeInstrumentAsync("FREE", new() { Schedule = "off" });

        Assert.Equal(
            ["S 2 FREE 10 1", "S 3 FREE 99 1", "E 2 4 1 10 1", "S 5 FREE 100 1", "E 3 6 1 99 1"],
            await SendAtAsync(
                ann, "01-07 17:00", "S 2 FREE 10 1;S 3 FREE 99 1;B 4 FREE 10 1;S 5 FREE 100 1;B 6 FREE 99 1"));
        var unknown = await Assert.ThrowsAsync<ExchangeException>(
            () => ann.Operator.ChangeInstrumentAsync("FREE", new() { Schedule = "night" }));
        Assert.Contains("'night' is not in exchange.schedules", unknown.Message);
    }

    [Theory]
    [InlineData("close = \"09:00\"", "close: '09:00' is not after closing-call")]
    [InlineData("opening-call = \"09:30\"", "open: '09:30' is not after opening-call")]
    [InlineData("open = \"25:00\"", "open: '25:00' is not a time")]
    [InlineData("zone = Mars/Olympus", "zone: 'Mars/Olympus' is not a time zone")]
    [InlineData("days = []", "days: is empty")]
    [InlineData("days = [funday]", "days: 'funday' is not a day")]
    [InlineData("holidays = [2030-02-30]", "holidays: '2030-02-30' is not a date")]
    [InlineData("opens = \"09:00\"", "opens")]
    public void A_schedule_that_cannot_be_is_refused_by_name(string change, string cause) => Assert.Contains(
        $"exchange.schedules.\"main\".{cause}",
        Assert.Throws<SettingsException>(() => Parts($"{Hours}\nschedules.main.{change}")).Message);
}
