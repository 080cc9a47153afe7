namespace ActorExchange.Client.Remote;

/// <summary>
/// Paces the reading of one connection. Akka.Remote puts frames in unbounded mailboxes and tells nobody when they are
/// done, so a flood has to be held back before that.
/// </summary>
internal sealed class ReadBudget(TimeProvider clock)
{
    public const int FramesPerSecond = 50_000;

    // A frame costs one more for each of these.
    private const int BytesPerFrame = 4096;

    private static readonly TimeSpan Burst = TimeSpan.FromMilliseconds(100);

    private TimeSpan owed;
    private long lastRead = clock.GetTimestamp();

    /// <summary>Counts a frame, and returns how long to wait before the next if the connection is ahead.</summary>
    public TimeSpan? Spend(int bytes)
    {
        var now = clock.GetTimestamp();
        var left = owed - clock.GetElapsedTime(lastRead, now);
        owed = (left > TimeSpan.Zero ? left : TimeSpan.Zero)
            + (TimeSpan.FromSeconds(1) * (1 + (bytes / BytesPerFrame)) / FramesPerSecond);
        lastRead = now;
        return owed > Burst ? Burst / 10 : null;
    }
}
