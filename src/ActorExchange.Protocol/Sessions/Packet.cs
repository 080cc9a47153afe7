using System.Text;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Sessions;

/// <summary>
/// Carries one message of a session, in either direction. Akka.Remote may lose any of them, so they are numbered: on
/// a gap the client logs in again on a new link, and both sides go on from what the other really has.
/// </summary>
/// <param name="Session">A random secret that the client chose.</param>
/// <param name="Link">Counts the session's logins, so that a late packet of an earlier link is ignored.</param>
/// <param name="Number">Counts this direction's packets on the link, from 0.</param>
/// <param name="Message">What is carried.</param>
internal sealed record Packet(long Session, int Link, long Number, SessionMessage Message)
{
    /// <summary>For whichever host or node the client has reached. A single host takes everything so.</summary>
    public const int Node = -1;

    public int Partition { get; init; } = Node;
}

internal abstract record SessionMessage;

/// <param name="Account">The account to act as.</param>
/// <param name="Key">The account's key, or empty in a sandbox.</param>
/// <param name="CancelOnDisconnect">Whether the session's orders go when it does.</param>
/// <param name="IsResuming">Whether the session was welcomed before, so that the host must still know it.</param>
/// <param name="ReportsAfter">The last report that the client has, or -1 for new reports only.</param>
internal sealed record Login(string Account, string Key, bool CancelOnDisconnect, bool IsResuming, long ReportsAfter)
    : SessionMessage
{
    /// <summary>
    /// Set by a gateway in the host's process that has checked the key, and never serialized. <see cref="Key"/> is then
    /// that key's hash, or empty for a session that needs none.
    /// </summary>
    public Role? Vouched { get; init; }

    public override string ToString() => $"Login({Account})";
}

/// <summary>Commands <paramref name="First"/> and onwards of the session, which counts them from 1.</summary>
internal sealed record Commands(long First, int Count, ReadOnlyMemory<byte> Bytes) : SessionMessage
{
    /// <summary>Set by a node of a cluster with several partitions. No client can send it.</summary>
    public IdCheck? Check { get; init; }
}

/// <summary>What a node has found of the order ids in a packet.</summary>
/// <param name="Account">For whom it has claimed them.</param>
/// <param name="SpentElsewhere">The orders whose id is another partition's, by their place from 0.</param>
internal sealed record IdCheck(string Account, int[] SpentElsewhere);

/// <summary>Makes room for more reports and, if it is a heartbeat, asks for one back.</summary>
internal sealed record Acknowledge(long Reports, bool IsHeartbeat) : SessionMessage;

/// <summary>
/// Asks a query or starts a subscription. The argument is the most levels of a depth query, the report after which a
/// reports query starts, the id of a past order, or the seconds of a candle.
/// </summary>
internal sealed record OpenFeed(ulong Feed, QueryKind Query, Symbol Symbol, long Argument) : SessionMessage
{
    /// <summary>For balances, whose they are.</summary>
    public string Holder { get; init; } = "";

    /// <summary>For a change, or the trial of one.</summary>
    public Change? Change { get; init; }

    /// <summary>For the history, which part of it.</summary>
    public Lookup? Lookup { get; init; }

    public bool IsForHistory => Query is >= QueryKind.PastOrder and <= QueryKind.Candles;

    public bool IsForDesk => Query is >= QueryKind.GetAccounts and <= QueryKind.Change;

    public bool HasChange => Query is QueryKind.TryChange or QueryKind.Change;

    public bool IsSubscription => Query is QueryKind.Watch or QueryKind.WatchOrders or QueryKind.WatchBalances;

    public bool IsForBalances => Query is QueryKind.GetBalances or QueryKind.WatchBalances;
}

internal sealed record AcknowledgePages(ulong Feed, long Pages) : SessionMessage;

internal sealed record CloseFeed(ulong Feed) : SessionMessage;

internal sealed record Logout : SessionMessage;

/// <param name="Number">What reports call the session. Unlike its id, it is no secret.</param>
/// <param name="Accepted">The last command that the host has; the client sends the later ones again.</param>
/// <param name="ReportsAfter">The report after which delivery starts.</param>
internal sealed record Welcome(uint Number, long Accepted, long ReportsAfter) : SessionMessage;

/// <summary>Reports <paramref name="First"/> and onwards of the account, which counts them from 1.</summary>
internal sealed record Reports(long First, int Count, ReadOnlyMemory<byte> Bytes) : SessionMessage
{
    /// <summary>Not sent: the session that receives them knows it.</summary>
    public int Partition { get; init; }
}

internal sealed record Page(ulong Feed, PageKind Kind, ReadOnlyMemory<byte> Bytes) : SessionMessage
{
    public static Page Refusing(ulong feed, ExchangeError error, string cause) =>
        new(feed, PageKind.Refused, (byte[])[(byte)error, .. Encoding.UTF8.GetBytes(cause)]);

    public ExchangeException ToRefusal() => new((ExchangeError)Bytes.Span[0], Encoding.UTF8.GetString(Bytes.Span[1..]));
}

internal sealed record Heartbeat : SessionMessage;

/// <summary>The host does not know the link, or has missed a packet of it.</summary>
internal sealed record LinkBroken : SessionMessage;

/// <summary>The session is over: the answer to a logout, or a refusal with its cause.</summary>
internal sealed record Goodbye(ExchangeError Error, string Cause) : SessionMessage
{
    /// <summary>To a login. The session's last commands may still be on their way to the journal.</summary>
    public static readonly Goodbye Closing = new(ExchangeError.SessionLost, "the host is closing this session");
}

internal enum PageKind : byte
{
    /// <summary>Part of a query's answer or a subscription's snapshot.</summary>
    Rows = 0,
    LastRows = 1,
    Events = 2,

    /// <summary>The subscriber fell behind, and must start again from a snapshot.</summary>
    Lapsed = 3,

    /// <summary>No answer, but an <see cref="ExchangeError"/> in one byte, and its cause.</summary>
    Refused = 4,
}

internal enum Role
{
    Trader,
    Operator,
}
