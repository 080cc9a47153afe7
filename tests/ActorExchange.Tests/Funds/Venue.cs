namespace ActorExchange.Tests.Funds;

internal static class Venue
{
    public const string Settings = """
        assets { USD.decimals = 2, GOLD.decimals = 4 }
        instruments.G { base = GOLD, quote = USD, maker-fee = 0.001, taker-fee = 0.0025 }

        """;
}
