namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>A client's session with one partition of the exchange, as its packets name it.</summary>
internal sealed record Seat(int Partition, long Session);
