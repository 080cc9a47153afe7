namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// Readings for monitoring. Each has one actor that writes it, and no outcome depends on them.
/// </summary>
internal sealed class Gauges
{
    public int CommandsInFlight { get; set; }

    public long OpenOrders { get; set; }

    public int ConnectedSessions { get; set; }

    /// <summary>Null in an exchange without a journal.</summary>
    public long? JournalEntries { get; set; }

    /// <summary>Hears how long each journal write took.</summary>
    public Action<TimeSpan>? JournalWritten { get; set; }

    /// <summary>Whether its pipeline only follows another node's, which is the one to count.</summary>
    public bool IsStandby { get; set; }

    /// <summary>Whether its pipeline has stopped.</summary>
    public bool IsRetired { get; private set; }

    public void Retire() => IsRetired = true;
}
