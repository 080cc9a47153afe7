using ActorExchange.Actors;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using Akka.Actor;

namespace ActorExchange.Tests.Examples;

internal static class EmbeddedExample
{
    public static async Task RunAsync(Action<string> print)
    {
        #region docs
        using var system = ActorSystem.Create("mine", "exchange.instruments.BTC-USD { tick = 0.01, lot = 0.001 }");
        await using var exchange = await Exchange.StartAsync(system);
        await using var client = await exchange.ConnectAsync(new() { Account = "alice" });

        await client.SubmitAsync(new PlaceOrder(1, "BTC-USD", Side.Sell, 64000.25m, 0.5m));
        var buy = new PlaceOrder(1, "BTC-USD", Side.Buy, 64001m, 0.125m);
        var answer = await exchange.Actor.Ask<Answer>(new CommandRequest("bob", buy));
        print($"{answer.Reports[0].Quantity} at {answer.Reports[0].Price}");
        #endregion
    }
}
