namespace ActorExchange.Host.Playback.Playing;

/// <summary>When each record is due. All count from the first, so that late ones do not delay the rest.</summary>
/// <param name="speed">How many times faster than life. Infinity never waits.</param>
/// <param name="clock">The real time.</param>
internal sealed class Pace(double speed, TimeProvider clock)
{
    // A timer takes no more than some weeks, and the caller asks again anyway.
    private const double LongestWaitTicks = TimeSpan.TicksPerHour;

    private (long Recorded, long Real)? start;

    public string Description => IsUnlimited ? "at full speed" : $"at speed {speed}";

    private bool IsUnlimited => double.IsPositiveInfinity(speed);

    /// <summary>How long to wait for a record, in the whole milliseconds of a timer. Zero once it is due.</summary>
    public TimeSpan Until(in MarketRecord record)
    {
        // A file may open with a status, hours before its first order.
        if (IsUnlimited || (start is null && record.Kind is not (RecordKind.Add or RecordKind.Modify)))
            return TimeSpan.Zero;
        var (recorded, real) = start ??= (record.Time, clock.GetTimestamp());
        var ticks = ((record.Time - recorded) / speed) - clock.GetElapsedTime(real).Ticks;
        return TimeSpan.FromMilliseconds(
            Math.Ceiling(Math.Clamp(ticks, 0, LongestWaitTicks) / TimeSpan.TicksPerMillisecond));
    }

    public Task WaitAsync(TimeSpan time, CancellationToken stop) => Task.Delay(time, clock, stop);
}
