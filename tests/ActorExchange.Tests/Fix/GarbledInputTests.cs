using System.Text;
using ActorExchange.Gateways.Fix.Transport;

namespace ActorExchange.Tests.Fix;

public sealed class GarbledInputTests : FixTest
{
    private const string Order = "35=D 11=a 55=A 54=1 40=2 44=1 38=1";
    private const string Logon = "35=A 98=0 108=30";

    [Fact]
    public async Task A_garbled_message_is_ignored_and_asked_for_again()
    {
        using var peer = await ConnectRawAsync(await OpenFixAsync(await StartAsync()));
        const string Test = "35=1 112=lost";
        Func<string>[] garbled =
        [
            () => peer.Frame(Test).Replace("lost", "lust"),
            () => peer.Frame(Test).Replace("lost", "lost-and-longer"),
            () => peer.Frame(Test).Replace("lost", "l"),
            () => peer.Frame(Test).Replace("\u00019=", "\u00019=x"),
            () => peer.Frame(Test).Replace("\u00019=", "\u00019=9999"),
            () => peer.Frame(Test).Replace("FIX.4.4", "FIX.4.5"),
            () => peer.Frame(Test)[3..],
            () => peer.Frame(Test)[..^4],
            () => peer.Frame($"{Test} no-equals-sign"),
            () => peer.Frame($"{Test} 4garbled9=x"),
            () => peer.Frame($"{Test} 99999999999=x"),
            () => peer.Frame("112=lost 35=1"),
            () => peer.Frame("35= 112=lost"),
        ];

        foreach (var garble in garbled)
        {
            var number = peer.NextNumber;
            await peer.WriteAsync(garble());
            await peer.AskAsync("35=1 112=next", $"35=2 7={number}");
            await peer.ResendAsync(number, Test);
            await peer.ExpectAsync("35=0 112=lost", "35=0 112=next");
        }
    }

    [Fact]
    public async Task Messages_are_found_among_noise_wherever_the_stream_is_cut()
    {
        var (first, second) = (FixText.Frame("35=0 34=1"), FixText.Frame("35=0 34=2"));
        var input = Encoding.Latin1.GetBytes($"\r\n8=FI{first}8=FIX.4.4\u00019=99999\u000110=000\u0001{second}");
        using var stream = new Trickle(input);
        var reader = new FrameReader(stream) { SkipsGarbage = true };

        foreach (var expected in new[] { "", first, "", second, null })
            Assert.Equal(expected, await reader.ReadAsync(default));
    }

    [Fact]
    public async Task What_cannot_be_read_even_when_resent_is_rejected_and_the_session_goes_on()
    {
        using var peer = await ConnectRawAsync(await OpenFixAsync(await StartAsync()));
        await peer.SendAsync($"{Order} x=y");
        await peer.AskAsync("35=1 112=next", "35=2 7=2");

        await peer.ResendAsync(2, $"{Order} x=y");

        await peer.ExpectAsync("35=3 45=2 373=0", "35=0 112=next");
        await peer.AskAsync("35=4 36=soon", "35=3 372=4 373=6");
    }

    [Fact]
    public async Task Data_fields_may_hold_the_separator()
    {
        using var peer = new RawPeer((await OpenFixAsync(await StartAsync())).Address);

        await peer.AskAsync($"{Logon} 95=9 96=a 108=0 b", "35=A 108=30");

        await peer.AskAsync($"{Order} 354=15 355=x 38=9 10=000 y", "150=0 38=1");
        await peer.AskAsync("35=1 90=3 91=a b 212=3 213=c d 112=t 93=3 89=e f", "35=0 112=t");
        await peer.AskAsync("35=V 262=m 263=0 264=1 267=1 269=0 146=2 55=A 350=6 351=  55=B 55=A", "35=W 55=A");
        await peer.AskAsync("35=1 112=last", "35=0 112=last");
    }

    [Theory]
    [InlineData(Order)]
    [InlineData("35=4 123=Y 36=5")]
    public async Task A_Logout_behind_a_garbled_message_waits_for_the_resend(string resent)
    {
        var exchange = await StartAsync();
        var gateway = await OpenFixAsync(exchange);
        using var peer = await LogOutBehindGarbledAsync(gateway);

        await peer.ResendAsync(3, resent);

        if (resent == Order)
            await peer.ExpectAsync("35=5");
        await peer.DrainAsync();
        using var next = new RawPeer(gateway.Address) { NextNumber = 5 };
        await next.AskAsync(Logon, "35=A");
        await next.SendAsync("35=0");
        await (resent == Order ? next.ExpectAsync("11=a 150=0") : next.AskAsync("35=1 112=t", "35=0 112=t"));
    }

    [Fact]
    public async Task A_message_that_is_not_resent_before_the_Logout_is_asked_for_after_the_next_Logon()
    {
        var gateway = await OpenFixAsync(await StartAsync());
        using var peer = await LogOutBehindGarbledAsync(gateway);

        Clock.Advance(TimeSpan.FromSeconds(3));
        await peer.ExpectAsync("35=5");
        await peer.ExpectHangUpAsync();

        using var next = new RawPeer(gateway.Address) { NextNumber = 5 };
        await next.AskAsync(Logon, "35=A", "35=2 7=3");
        await next.ResendAsync(3, Order);
        await next.ExpectAsync("11=a 150=0");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_Logout_out_of_sequence_does_not_count_as_the_next_message(int number)
    {
        var gateway = await OpenFixAsync(await StartAsync());
        using var peer = await ConnectRawAsync(gateway);

        peer.NextNumber = number;
        await peer.LogOutAsync();

        using var next = new RawPeer(gateway.Address) { NextNumber = 4 };
        await next.AskAsync(Logon, "35=A", "35=2 7=2");
    }

    private static async Task<RawPeer> LogOutBehindGarbledAsync(Gateway gateway)
    {
        var peer = await ConnectRawAsync(gateway);
        await peer.SendAsync("35=0");
        await peer.WriteAsync(peer.Frame(Order).Replace("38=1", "38=2"));
        await peer.AskAsync("35=5", "35=2 7=3");
        return peer;
    }

    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            base.ReadAsync(buffer[..1], cancellationToken);
    }
}
