using ActorExchange.Host.Playback;
using ActorExchange.Host.Playback.Playing;

namespace ActorExchange.Tests.Playbacks;

public sealed class PaceTests : PlaybackTest
{
    private readonly PausingClock clock = new();

    [Fact]
    public void Records_are_due_by_their_distance_from_the_first_order()
    {
        var pace = new Pace(4, clock);

        Assert.Equal([0, 0, 0, 2], [Wait(RecordKind.Clear, 0), Wait(RecordKind.Halt, 50), Wait(default, 100), At(108)]);
        clock.Advance(TimeSpan.FromSeconds(3));
        Assert.Equal([0, 0, 1], [At(90), At(108), At(116)]);

        double At(int second) => Wait(RecordKind.Fill, second);
        double Wait(RecordKind kind, int second) =>
            pace.Until(new(kind, second * TimeSpan.TicksPerSecond)).TotalSeconds;
    }

    [Fact]
    public async Task What_is_due_reaches_the_exchange_before_a_pause()
    {
        var client = await LogInAsync(await StartAsync(), "playback");
        var run = await PlaybackRun.PrepareAsync(client, Check("100,1,1,5,100000,1\n160,2,1,2,100000,1"));

        var playing = run.PlayAsync(new Pace(1, clock), Silence, default);
        await Wait.UntilAsync(async () => await DepthAsync(client) == "10x5 |");
        Assert.False(playing.IsCompleted);
        await clock.AdvanceInPauseAsync(TimeSpan.FromMinutes(1));

        Assert.Equal((2, "10x3 |"), ((await playing.Soon()).Played, await DepthAsync(client)));
    }
}
