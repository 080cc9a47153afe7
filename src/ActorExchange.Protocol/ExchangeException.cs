namespace ActorExchange.Protocol;

/// <summary>Why a session could not start or go on. A rejected order is a <see cref="Report"/>, not an error.</summary>
/// <remarks>The numbers are sent, so they never change. Later versions may add more.</remarks>
public enum ExchangeError : byte
{
    /// <summary>The session was closed.</summary>
    Closed = 0,

    /// <summary>The host could not be reached in time. Commands without an answer may or may not have run.</summary>
    Unreachable = 1,

    /// <summary>The account's name or key was refused.</summary>
    LoginRefused = 2,

    /// <summary>The host no longer knows the session: it expired, or the host lost its state.</summary>
    SessionLost = 3,

    /// <summary>The next report that the client needs is no longer kept.</summary>
    TooFarBehind = 4,

    /// <summary>A limit on sessions, accounts or requests was reached.</summary>
    LimitReached = 5,

    /// <summary>A message broke the protocol.</summary>
    BadMessage = 6,

    /// <summary>Only an operator may ask this. The session goes on.</summary>
    NotOperator = 7,

    /// <summary>An operator's change is malformed, and has changed nothing. The session goes on.</summary>
    InvalidChange = 8,

    /// <summary>
    /// An operator's change does not fit what is there, and has changed nothing. The session goes on.
    /// </summary>
    ConflictingChange = 9,

    /// <summary>The history cannot answer just now, as while it is being rebuilt. The session goes on.</summary>
    HistoryUnavailable = 10,
}

/// <summary>A session could not start or go on.</summary>
/// <param name="error">The kind of cause.</param>
/// <param name="message">The cause, in one line for a person.</param>
/// <param name="innerException">The failure behind it, if any.</param>
public sealed class ExchangeException(ExchangeError error, string message, Exception? innerException = null)
    : Exception(message, innerException)
{
    /// <summary>The kind of cause.</summary>
    public ExchangeError Error { get; } = error;
}
