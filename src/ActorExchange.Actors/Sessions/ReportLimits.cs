using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>How many of an account's reports are kept where.</summary>
/// <param name="CatchUp">How far a client may go back. Null for as far as the history does.</param>
/// <param name="IsDurable">Whether the history is on disk.</param>
/// <param name="IsForHash">Whether the exchange is only to give the hash of its state.</param>
internal sealed record ReportLimits(int? CatchUp, bool IsDurable, bool IsForHash)
{
    /// <summary>A healthy client lags by what it has in flight, so memory keeps this many more for it.</summary>
    public const int InFlight = 2 * SessionLimits.UnacknowledgedReports;

    /// <summary>A hash covers as many as release 0.1.0 kept in its state, so that the two hashes are equal.</summary>
    public int Hashed => CatchUp ?? 500_000;

    /// <summary>
    /// A history in memory is shared, so there a number that the settings give is kept apart from it.
    /// </summary>
    public int InMemory => IsForHash ? Hashed : CatchUp is { } most && (!IsDurable || most < 1000) ? most : 1000;

    /// <summary>How far a connected client may fall behind before it is dropped.</summary>
    public long? Lag => CatchUp is { } most ? Math.Max(8L * most, InFlight) : null;
}
