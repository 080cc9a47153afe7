namespace ActorExchange.Persistence;

/// <summary>Stored data is refused, or cannot be reached. The message is one line: the place, and the cause.</summary>
internal sealed class StoreException(string place, string cause, Exception? inner = null)
    : IOException($"{place}: {cause.ReplaceLineEndings(" ")}", inner);
