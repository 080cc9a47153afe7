using ActorExchange.Actors.Access;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>The host's end of a session. It outlives connections and restarts.</summary>
internal sealed class Session(long id, uint number, Account account, bool cancelOnDisconnect)
{
    public long Id => id;

    public uint Number => number;

    public Account Account => account;

    public bool CancelOnDisconnect => cancelOnDisconnect;

    /// <summary>
    /// How many of its commands have run. The journal gives this; all below starts afresh with the host.
    /// </summary>
    public long Answered { get; set; }

    /// <summary>How many of its commands are taken but have not yet run.</summary>
    public int Unanswered { get; set; }

    public long Accepted => Answered + Unanswered;

    public int QueriesInFlight { get; set; }

    /// <summary>A count of all sessions' commands, until which it lets the others go first.</summary>
    public long GivesWayUntil { get; set; }

    /// <summary>Who last logged in to it. Null from a restart until the next login.</summary>
    public Identity? Identity { get; set; }

    public Link? Link { get; set; }

    /// <summary>Counted in sweeps rather than by the clock, so that a pause of the host disconnects nobody.</summary>
    public int SilentSeconds { get; set; }

    public bool IsClosing { get; set; }

    /// <summary>What waits for a batch: a client's packet, a query, or else a command of the host's own.</summary>
    public Queue<(Commands? Packet, Query? Query, CommandKind Own)> Waiting { get; } = new();

    public Sender Sender => new(account.Number, number);
}
