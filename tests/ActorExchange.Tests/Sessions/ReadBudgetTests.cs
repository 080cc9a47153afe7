using ActorExchange.Client.Remote;

namespace ActorExchange.Tests.Sessions;

public sealed class ReadBudgetTests
{
    [Theory]
    [InlineData(100, ReadBudget.FramesPerSecond)]
    [InlineData(100_000, ReadBudget.FramesPerSecond / 25)]
    public void A_flood_is_read_at_the_stated_rate(int bytes, int framesPerSecond)
    {
        var clock = new SteppedClock();
        var (budget, frames) = (new ReadBudget(clock), 0);
        for (; clock.Now < TimeSpan.FromSeconds(10) && frames < 1_000_000; frames++)
            clock.Now += budget.Spend(bytes) ?? TimeSpan.Zero;

        Assert.InRange(frames, 10 * framesPerSecond, 10.2 * framesPerSecond);
    }

    private sealed class SteppedClock : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}
