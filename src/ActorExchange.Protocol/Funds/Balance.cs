namespace ActorExchange.Protocol;

/// <summary>What an account has of one asset.</summary>
/// <param name="Asset">The asset's name.</param>
/// <param name="Available">What it can use or withdraw. Credit lets this go below 0.</param>
/// <param name="Held">What its open orders have set aside.</param>
/// <param name="Credit">How far below 0 its orders may take <paramref name="Available"/>.</param>
public sealed record Balance(string Asset, decimal Available, decimal Held, decimal Credit);
