namespace ActorExchange.Tests.Fix;

public sealed class MassRequestTests : FixTest
{
    private const string Buy = "54=1 40=2 44=1 38=1";

    [Fact]
    public async Task A_mass_cancel_takes_the_session_s_orders_by_symbol_and_side_and_no_others()
    {
        var (fix, exchange) = await StartFixAsync();
        var same = await LogInAsync(exchange, "CLIENT1");
        await SendAsync(same, "B 1 A 1 1");
        await PlaceAsync(fix);

        await fix.AskAsync(
            "35=q 11=q1 530=1 55=A 54=2", "11=short 150=4 151=0", "35=r 11=q1 530=1 531=1 533=1 55=A 54=2");
        await fix.AskAsync("35=q 11=q2 530=1 55=A", "11=buy 150=4", "35=r 531=1 533=1");
        await fix.AskAsync("35=q 11=q3 530=7", "11=stop 150=4", "35=r 531=7 533=1");
        await fix.AskAsync("35=q 11=q4 530=7", "35=r 531=7 533=0");

        Assert.Equal(1UL, Assert.Single(await same.GetOrdersAsync()).Id);
    }

    [Fact]
    public async Task A_mass_cancel_takes_the_orders_just_ahead_of_it_and_counts_only_what_it_cancelled()
    {
        var exchange = await StartAsync();
        using var peer = await ConnectRawAsync(await OpenFixAsync(exchange));

        await peer.SendAsync(
            $"35=D 11=ioc 55=A {Buy} 59=3", $"35=D 11=a 55=A {Buy}", "35=q 11=all 530=7", $"35=D 11=after 55=A {Buy}");

        await peer.ExpectAsync(
            "11=ioc 150=0", "11=ioc 150=4", "11=a 150=0", "11=a 150=4", "35=r 533=1", "11=after 150=0");
        Assert.Single(await (await LogInAsync(exchange, "CLIENT1")).GetOrdersAsync());
    }

    [Fact]
    public async Task A_mass_request_that_cannot_be_done_says_why_and_changes_nothing()
    {
        var (fix, _) = await StartFixAsync("listed-only = on, instruments.A {}");
        await fix.AskAsync($"35=D 11=a 55=A {Buy}", "150=0");

        (await fix.AskAsync("35=q 11=1 530=3", "35=r 530=3 531=0 532=0")).Says("must be 1 (one symbol) or 7");
        (await fix.AskAsync("35=q 11=2 530=1 55=B", "35=r 531=0 532=1")).Says("B is not listed");
        (await fix.AskAsync("35=q 11=3 530=1 55=A 200=203003", "35=r 531=0 532=1")).Says("tag 200");
        (await fix.AskAsync("35=q 11=4 530=1", "35=3 371=55")).Says("add tag 55");
        (await fix.AskAsync("35=q 11=1 530=7", "35=r 531=0")).Says("already used");
        (await fix.AskAsync("35=AF 584=s 585=3", "35=j 372=AF 379=s")).Says("must be 1 (one symbol) or 7");
        (await fix.AskAsync("35=AF 584=s 585=1 55=B", "35=j 380=2")).Says("B is not listed");

        await fix.AskAsync("35=H 11=a 55=A 54=1", "39=0");
    }

    [Fact]
    public async Task A_mass_status_lists_the_open_orders_and_marks_the_last()
    {
        var (fix, _) = await StartFixAsync();
        await fix.AskAsync("35=AF 584=none 585=7", "35=8 150=I 584=none 911=0 912=Y 37=NONE");
        await fix.AskAsync($"35=D 11=gone 55=A {Buy} 59=3", "150=0", "150=4");
        await PlaceAsync(fix);

        await fix.AskAsync(
            "35=AF 584=all 585=7",
            "11=buy 150=I 17=0 39=0 151=1 584=all 911=3 912=N",
            "11=short 911=3 912=N",
            "11=stop 636=N 911=3 912=Y");
        await fix.AskAsync("35=AF 584=one 585=1 55=A 54=1", "11=buy 584=one 911=1 912=Y");
        await fix.AskAsync("35=AF 584=label 585=1 55=A 1=blue", "11=short 911=1 912=Y");
    }

    private static async Task PlaceAsync(Initiator fix)
    {
        await fix.AskAsync($"35=D 11=buy 1=red 55=A {Buy}", "150=0");
        await fix.AskAsync("35=D 11=short 1=blue 55=A 54=5 40=2 44=9 38=1", "150=0");
        await fix.AskAsync("35=D 11=stop 55=B 54=2 40=3 99=9 38=1", "150=0");
    }
}
