using System.Text.RegularExpressions;
using System.Threading.Channels;
using ActorExchange.Host.Playback;
using ActorExchange.Host.Playback.Playing;
using ActorExchange.Tests.Examples;

namespace ActorExchange.Tests.Playbacks;

public sealed partial class GuideTests : PlaybackTest
{
    [Fact]
    public async Task The_guide_s_strategy_and_recording_print_what_the_guide_says()
    {
        var guide = await File.ReadAllTextAsync(Path.Combine(Workbench.Root, "docs", "test-a-trading-system.md"));
        var (exchange, clock) = (await StartAsync(), new PausingClock());
        var recording = Check(Rows().Match(guide).Groups[1].Value);
        var run = await PlaybackRun.PrepareAsync(await LogInAsync(exchange, "playback"), recording);
        var printed = Channel.CreateUnbounded<string>();

        // The recording's clock moves only once the strategy has queued.
        var playing = run.PlayAsync(new Pace(1, clock), Silence, default);
        var trading = StrategyExample.RunAsync(Listen(exchange), line => printed.Writer.TryWrite(line));
        List<string> lines = [await printed.Reader.ReadAsync().AsTask().Soon()];
        foreach (var seconds in (int[])[30, 10])
        {
            await clock.AdvanceInPauseAsync(TimeSpan.FromSeconds(seconds));
            lines.Add(await printed.Reader.ReadAsync().AsTask().Soon());
        }
        await trading.Soon();

        Assert.Equal(["Buy 100 at 10, behind 300", "Sell 100 at 10.02, behind 200", "Profit: 2.00"], lines);
        Assert.Contains(string.Join('\n', lines), guide);
        Assert.Contains((await playing.Soon()).ToString(), guide);
    }

    [GeneratedRegex("<<'END'\n(.*?)END", RegexOptions.Singleline)]
    private static partial Regex Rows();
}
