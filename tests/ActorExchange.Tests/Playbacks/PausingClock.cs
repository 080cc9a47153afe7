using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace ActorExchange.Tests.Playbacks;

/// <summary>A clock that moves only once a timer is set, so that no step is lost on one that is set later.</summary>
internal sealed class PausingClock : FakeTimeProvider
{
    private readonly Channel<TimeSpan> pauses = Channel.CreateUnbounded<TimeSpan>();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);
        pauses.Writer.TryWrite(dueTime);
        return timer;
    }

    public async Task AdvanceInPauseAsync(TimeSpan step)
    {
        await pauses.Reader.ReadAsync().AsTask().Soon();
        Advance(step);
    }
}
