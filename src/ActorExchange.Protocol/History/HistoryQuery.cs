namespace ActorExchange.Protocol;

/// <summary>Which part of the history to give. Without a setting it is the newest 100 rows.</summary>
public sealed record HistoryQuery
{
    /// <summary>Only what happened at this time or later.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Only what happened before this time.</summary>
    public DateTimeOffset? To { get; init; }

    /// <summary>The most rows on the page, from 1 to 1,000.</summary>
    public int Limit { get; init; } = 100;

    /// <summary>The <see cref="HistoryPage{T}.Next"/> of the page before, for the rows that are older.</summary>
    public string? Cursor { get; init; }
}

/// <summary>One page of history.</summary>
/// <param name="Rows">Newest first. There may be fewer than were asked for, though more follow.</param>
/// <param name="Next">The <see cref="HistoryQuery.Cursor"/> of the next page, or null if this is the last.</param>
/// <typeparam name="T">A row.</typeparam>
public sealed record HistoryPage<T>(IReadOnlyList<T> Rows, string? Next);
