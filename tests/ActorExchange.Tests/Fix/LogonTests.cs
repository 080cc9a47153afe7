using System.Globalization;
using ActorExchange.Gateways.Fix.Sessions;

namespace ActorExchange.Tests.Fix;

/// <summary>Logons, resets and resends.</summary>
public sealed class LogonTests : FixTest
{
    private const string Order = "35=D 11=a 55=A 54=1 40=2 44=1 38=1";
    private const string Logon = "35=A 98=0 108=30";

    [Theory]
    [InlineData("34=1 52=NOW 108=0", "HeartBtInt must be")]
    [InlineData("34=1 52=20200101-00:00:00 108=30", "SendingTime must be")]
    [InlineData("34=0 52=NOW 108=30", "MsgSeqNum too low")]
    [InlineData("34=x 52=NOW 108=30", null)]
    [InlineData("34=1 52=NOW 108=30 55=A", null)]
    public async Task A_refused_Logon_resets_nothing(string fields, string? cause)
    {
        var gateway = await OpenFixAsync(await StartAsync(), "reset-on-logon = on");
        var placed = await TradeAndLogOutAsync(gateway);
        using var refused = new RawPeer(gateway.Address);

        fields = fields.Replace("NOW", FixText.Time(DateTime.UtcNow));
        await refused.WriteAsync(FixText.Frame($"35=A 49=CLIENT1 56=EXCHANGE {fields} 98=0 141=Y"));

        if (cause is not null)
            (await refused.ExpectAsync("35=5")).Says(cause);
        await refused.ExpectHangUpAsync();
        using var next = new RawPeer(gateway.Address) { NextNumber = 4 };
        await next.AskAsync(Logon, $"35=A 34={(cause is null ? 4 : 5)}");
        await next.AskAsync("35=2 7=2 16=2", $"34=2 43=Y 17={placed[17]}");
    }

    [Fact]
    public async Task A_Logon_that_starts_again_at_1_is_told_of_the_settings()
    {
        var gateway = await OpenFixAsync(await StartAsync());
        await TradeAndLogOutAsync(gateway);
        using var peer = new RawPeer(gateway.Address);

        (await peer.AskAsync(Logon, "35=5"))
            .Says("expecting 4 but received 1").Says("141=Y").Says("daily-reset").Says("reset-on-logon");
    }

    [Theory]
    [InlineData("reset-on-logon = on")]
    [InlineData("sessions.CLIENT1 { account = ann, reset-on-logon = on }")]
    public async Task With_reset_on_logon_a_new_client_starts_at_1_and_finds_its_orders(string setting)
    {
        var gateway = await OpenFixAsync(await StartAsync(), setting);
        await TradeAndLogOutAsync(gateway);

        await (await LogOnAsync(gateway)).AskAsync("35=H 11=a 55=A 54=1", "34=2 150=I 39=0");
    }

    [Fact]
    public async Task The_daily_reset_logs_out_and_the_next_day_starts_at_1_with_the_fills_in_between()
    {
        var exchange = await StartAsync();
        var time = Clock.GetUtcNow().AddHours(2).ToString("HH:mm", CultureInfo.InvariantCulture);
        var gateway = await OpenFixAsync(exchange, $"sessions.CLIENT1 {{ account = ann, daily-reset = \"{time}\" }}");
        using var peer = await ConnectRawAsync(gateway);
        Clock.Advance(TimeSpan.FromHours(1));
        await peer.AskAsync(Order, "34=2 150=0");

        Clock.Advance(TimeSpan.FromHours(1));

        (await peer.ExpectAsync("35=5 34=3")).Says("daily-reset");
        await peer.ExpectHangUpAsync();
        await SendAsync(await LogInAsync(exchange, "bob"), "S 1 A 1 1");
        await (await LogOnAsync(gateway)).ExpectAsync("34=2 11=a 150=F");
    }

    [Theory]
    [InlineData("17:00", "2030-01-15T21:59Z", "2030-01-15T22:00Z", true)]
    [InlineData("17:00", "2030-07-15T20:59Z", "2030-07-15T21:00Z", true)]
    [InlineData("17:00", "2030-07-15T21:00Z", "2030-07-16T20:59Z", false)]
    [InlineData("02:30", "2030-03-10T06:59Z", "2030-03-10T07:00Z", true)]
    [InlineData("01:30", "2030-11-03T05:30Z", "2030-11-03T06:30Z", false)]
    public void The_daily_reset_follows_daylight_saving(string time, string last, string now, bool isDue)
    {
        var rule = TimeZoneInfo.AdjustmentRule.CreateAdjustmentRule(
            DateTime.MinValue, DateTime.MaxValue.Date, TimeSpan.FromHours(1), Sunday(3, week: 2), Sunday(11, week: 1));
        var zone = TimeZoneInfo.CreateCustomTimeZone("East", TimeSpan.FromHours(-5), "", "", "", [rule]);

        Assert.Equal(isDue, (DailyReset.Parse($"{time} UTC")! with { Zone = zone }).IsDue(At(last), At(now)));

        static DateTimeOffset At(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

        static TimeZoneInfo.TransitionTime Sunday(int month, int week) => TimeZoneInfo.TransitionTime
            .CreateFloatingDateRule(DateTime.MinValue.AddHours(2), month, week, DayOfWeek.Sunday);
    }

    [Theory]
    [InlineData("FIX.4.2")]
    [InlineData("FIXT.1.1")]
    public async Task Another_version_is_told_so_and_changes_nothing(string version)
    {
        var gateway = await OpenFixAsync(await StartAsync());
        await TradeAndLogOutAsync(gateway);
        using var other = new RawPeer(gateway.Address);

        await other.WriteAsync(other.Frame($"{Logon} 141=Y", version));

        (await other.ExpectAsync($"8={version} 35=5 49=EXCHANGE 56=CLIENT1")).Says("speaks FIX.4.4").Says(version);
        await other.ExpectHangUpAsync();
        using var peer = new RawPeer(gateway.Address) { NextNumber = 4 };
        await peer.AskAsync(Logon, "35=A 34=4");
        await peer.WriteAsync(peer.Frame("35=0", version));
        (await peer.ExpectAsync("8=FIX.4.4 35=5")).Says("speaks FIX.4.4");
    }

    [Fact]
    public async Task Rejects_are_resent_and_market_data_is_not()
    {
        using var peer = await ConnectRawAsync(await OpenFixAsync(await StartAsync()));
        await peer.AskAsync("35=g 335=hours 263=0", "35=j 34=2");
        await peer.AskAsync("35=0 55=A", "35=3 34=3");
        await peer.AskAsync("35=q 11=all 530=7", "35=r 34=4");
        await peer.AskAsync("35=e 324=s 55=A 263=0", "35=f 34=5");

        await peer.AskAsync(
            "35=2 7=2 16=0", "35=j 34=2 43=Y 45=2", "35=3 34=3 43=Y", "35=r 34=4 43=Y", "35=4 34=5 123=Y 36=6");
    }

    private static async Task<FixText> TradeAndLogOutAsync(Gateway gateway)
    {
        using var peer = await ConnectRawAsync(gateway);
        var placed = await peer.AskAsync(Order, "34=2 150=0");
        await peer.LogOutAsync();
        return placed;
    }
}
