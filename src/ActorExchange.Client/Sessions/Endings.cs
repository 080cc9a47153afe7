using ActorExchange.Protocol;

namespace ActorExchange.Client.Sessions;

/// <summary>The cause that a session ends with, as its callers and readers meet it.</summary>
internal static class Endings
{
    public static ExchangeException Closed() => new(ExchangeError.Closed, "the session is closed");

    /// <summary>What a stream ends with: nothing, if the session was simply closed.</summary>
    public static ExchangeException? FailureIn(ExchangeException cause) =>
        cause.Error == ExchangeError.Closed ? null : cause;

    /// <summary>Throws a copy, so that each caller gets a stack trace of its own.</summary>
    public static void ThrowIfAny(ExchangeException? cause)
    {
        if (cause is not null)
            throw new ExchangeException(cause.Error, cause.Message, cause.InnerException);
    }
}
