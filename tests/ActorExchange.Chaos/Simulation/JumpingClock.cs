namespace ActorExchange.Chaos.Simulation;

/// <summary>A wall clock that can be set. Its timers count elapsed time, as the system's do.</summary>
internal sealed class JumpingClock : TimeProvider
{
    private long offset, greatestOffset;

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow().AddTicks(Volatile.Read(ref offset));

    public void Jump(TimeSpan by) => greatestOffset = Math.Max(greatestOffset, Interlocked.Add(ref offset, by.Ticks));

    /// <summary>Undoes the jumps back, since no order expires while the clock is behind the exchange's time.</summary>
    public void CatchUp() => Volatile.Write(ref offset, greatestOffset);
}
