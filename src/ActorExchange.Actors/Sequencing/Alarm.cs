using Akka.Actor;

namespace ActorExchange.Actors.Sequencing;

/// <summary>Wakes the sequencer for an expiry or a change of phase, if no command comes to move the time on.</summary>
internal sealed class Alarm(TimeProvider clock, IActorRef sequencer) : IDisposable
{
    // A timer runs on elapsed time, so it looks at the wall clock again this often.
    private const long MaxSleepTicks = TimeSpan.TicksPerMinute;

    private ITimer? timer;
    private long due = long.MaxValue;
    private bool isEnabled, isArmed;

    public void Enable()
    {
        isEnabled = true;
        Set(due);
    }

    /// <param name="time">UTC ticks, or <see cref="long.MaxValue"/> for never.</param>
    public void Set(long time)
    {
        isArmed &= time >= due;
        due = time;
        if (isArmed || !isEnabled || due == long.MaxValue)
            return;
        var sleep = Math.Clamp(due - clock.GetUtcNow().UtcTicks, TimeSpan.TicksPerMillisecond, MaxSleepTicks);
        var never = Timeout.InfiniteTimeSpan;
        timer ??= clock.CreateTimer(_ => sequencer.Tell(new Ring(), ActorRefs.NoSender), null, never, never);
        isArmed = timer.Change(TimeSpan.FromTicks(sleep), never);
    }

    /// <summary>Called on each ring. If it rang early, it sets itself again.</summary>
    public bool IsDue()
    {
        isArmed = false;
        if (clock.GetUtcNow().UtcTicks >= due)
            return true;
        Set(due);
        return false;
    }

    public void Dispose() => timer?.Dispose();

    public sealed record Ring;
}
