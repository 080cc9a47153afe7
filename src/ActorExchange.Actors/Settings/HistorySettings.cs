using ActorExchange.Actors.Access;

namespace ActorExchange.Actors.Settings;

/// <summary>The <c>exchange.history</c> block, checked.</summary>
/// <param name="Retention">Null keeps everything.</param>
/// <param name="MemoryBytes">What an exchange without a journal keeps.</param>
/// <param name="CheckpointEvery">The fewest commands between checkpoints.</param>
internal sealed record HistorySettings(TimeSpan? Retention, long MemoryBytes, int CheckpointEvery)
{
    public static HistorySettings Read(SettingsReader exchange)
    {
        var history = exchange.Block("history").Only("retention", "memory-megabytes", "checkpoint-every");
        return new(
            history.Text("retention") == "off" ? null : history.Duration("retention"),
            history.Count("memory-megabytes") * 1_000_000L,
            history.Count("checkpoint-every"));
    }

    /// <summary>The time before which nothing need be kept, in UTC ticks.</summary>
    public long CutoffAt(TimeProvider clock) =>
        Retention is { } kept ? Math.Max(0, clock.GetUtcNow().UtcTicks - kept.Ticks) : 0;
}
