namespace ActorExchange.Protocol.Text;

/// <summary>A fault in what the user supplied. The message is the whole story: show it without a stack trace.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
