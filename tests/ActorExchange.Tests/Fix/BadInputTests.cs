namespace ActorExchange.Tests.Fix;

/// <summary>Each test ends with another session trading, on the same gateway.</summary>
public sealed class BadInputTests : FixTest
{
    private const string Order = "35=D 11=a 55=A 54=1 40=2 44=1 38=1";

    private string address = "";

    [Fact]
    public async Task A_connection_that_does_not_start_with_a_known_Logon_is_closed_without_a_word()
    {
        await OpenAsync();
        Func<RawPeer, string>[] openings =
        [
            _ => "GET / HTTP/1.1\r\n\r\n",
            _ => "8=FIX.4.4\u00019=2000000000\u0001",
            _ => "8=FIX.4.4\u00019=-5\u0001",
            _ => FixText.Frame("35=A no-equals-sign"),
            _ => FixText.Frame("35=A 213=data"),
            _ => FixText.Frame("35=A 49=NOBODY 56=EXCHANGE 34=1 98=0 108=30"),
            _ => FixText.Frame("35=A 49=CLIENT1 56=ELSEWHERE 34=1 98=0 108=30"),
            peer => peer.Frame("35=A 98=0 108=30").Replace("108=30", "108=31"),
            peer => peer.Frame("35=A 98=0 108=soon"),
            peer => peer.Frame("35=A 98=0"),
            peer => peer.Frame(Order),
        ];

        foreach (var opening in openings)
        {
            using var peer = new RawPeer(address);
            await peer.WriteAsync(opening(peer));
            await peer.ExpectHangUpAsync();
        }
        await AnotherTradesAsync("CLIENT1");
    }

    [Fact]
    public async Task An_invalid_message_is_rejected_and_a_garbled_one_is_asked_for_again()
    {
        using var peer = await LoggedOnAsync();

        await peer.SendAsync($"{Order} 600=x", Order.Replace("38=1", "38=many"), "35=ZZ", $"{Order} 54=2");
        await peer.ExpectAsync("35=3 371=600", "35=3 371=38 373=6", "35=3 373=11", "35=3 371=54 373=13");
        await peer.WriteAsync(peer.Frame(Order).Replace("38=1", "38=2") + peer.Frame("35=0"));

        await peer.ExpectAsync("35=2 7=6");
        await AnotherTradesAsync();
    }

    [Fact]
    public async Task An_oversized_message_brings_a_Logout()
    {
        using var peer = await LoggedOnAsync();

        (await peer.AskAsync($"35=1 112={new string('x', 9000)}", "35=5")).Says("BodyLength");

        await peer.ExpectHangUpAsync();
        await AnotherTradesAsync();
    }

    [Fact]
    public async Task A_duplicate_gap_fill_is_ignored()
    {
        using var peer = await LoggedOnAsync();
        await peer.SendAsync("35=0", "35=0");

        peer.NextNumber = 2;
        await peer.SendAsync($"35=4 43=Y 122={FixText.Time(DateTime.UtcNow.AddSeconds(-5))} 123=Y 36=3");
        peer.NextNumber = 4;
        await peer.SendAsync(Order);

        await peer.ExpectAsync("34=2 150=0");
        await AnotherTradesAsync();
    }

    [Fact]
    public async Task No_value_in_any_field_stops_the_gateway()
    {
        await OpenAsync();
        string[] messages =
        [
            "35=D 11=ID 1=x 55=A 54=1 40=4 44=1 99=1 38=2 111=1 59=6 126=29990101-00:00:00 432=29990101 18=6",
            "35=G 11=ID 41=a 55=A 54=1 40=2 44=1 38=2",
            "35=V 262=ID 263=1 264=1 265=1 267=1 269=0 146=1 55=A",
            "35=q 11=ID 530=1 55=A 54=1",
            "35=AF 584=ID 585=1 55=A 54=1",
            "35=x 320=ID 559=0 55=A 263=0",
            "35=e 50=x 324=ID 55=A 263=1",
            "35=A 98=0 108=30 141=Y",
            "35=2 7=1 16=0",
            "35=4 123=Y 36=3",
            "35=0 212=1 213=x",
        ];
        string[] values = ["", "-1", "0", ".", "\u00E9", "9223372036854775807", "18446744073709551615", new('9', 40)];
        var spoiled =
            from message in messages
            from field in message.Split(' ')
            from value in values
            select message.Replace(field, $"{field.Split('=')[0]}={value}");

        foreach (var (index, message) in spoiled.Index())
        {
            using var peer = new RawPeer(address);
            await peer.LogOnAsync();

            // The first Logout waits for a resend if the message is garbled, and the second does not.
            await peer.SendAsync(Order, message.Replace("ID", $"{index}"), "35=5", "35=5");
            await peer.DrainAsync();
        }
        await AnotherTradesAsync();
    }

    [Fact]
    public async Task Endless_input_is_cut_off()
    {
        using var peer = await LoggedOnAsync();

        await peer.WriteAsync("8=FIX.4.4\u00019=");
        await peer.FloodAsync(() => new string('1', 65_536));

        await AnotherTradesAsync();
    }

    [Fact]
    public async Task Messages_beyond_a_gap_that_is_never_filled_are_not_kept_for_ever()
    {
        using var peer = await LoggedOnAsync();
        peer.NextNumber += 5;

        await peer.FloodAsync(() => peer.Frame($"35=1 112={new string('x', 8000)}"));

        await AnotherTradesAsync();
    }

    [Fact]
    public async Task A_counterparty_that_stops_reading_is_no_longer_read_and_then_dropped()
    {
        await OpenAsync();
        using var peer = new RawPeer(address);
        await peer.LogOnAsync(heartbeat: 1);

        var flood = peer.FloodAsync(() => peer.Frame($"35=1 112={new string('x', 8000)}"));
        await AnotherTradesAsync();
        await flood;

        await AnotherTradesAsync("CLIENT1");
    }

    [Fact]
    public async Task A_second_connection_does_not_disturb_the_one_that_is_logged_on()
    {
        using var first = await LoggedOnAsync();
        using var second = new RawPeer(address);

        await second.SendAsync("35=A 98=0 108=30 141=Y");
        await second.ExpectHangUpAsync();

        await first.SendAsync(Order);
        await first.ExpectAsync("34=2 150=0");
    }

    private async Task OpenAsync() => address = (await OpenFixAsync(await StartAsync())).Address;

    private async Task<RawPeer> LoggedOnAsync()
    {
        await OpenAsync();
        var peer = new RawPeer(address);
        await peer.LogOnAsync();
        return peer;
    }

    private async Task AnotherTradesAsync(string compId = "CLIENT2")
    {
        using var other = new RawPeer(address, compId);
        await other.LogOnAsync();
        await other.SendAsync(Order);
        await other.ExpectAsync("150=0");
    }
}
