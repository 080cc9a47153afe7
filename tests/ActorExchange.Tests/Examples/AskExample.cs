using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using Akka.Actor;
using Akka.Configuration;

namespace ActorExchange.Tests.Examples;

internal static class AskExample
{
    public static async Task RunAsync(string address, Action<string> print)
    {
        #region docs
        var config = ConfigurationFactory.ParseString("""
            akka.actor.provider = remote
            akka.remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0 }
            """);
        using var system = ActorSystem.Create("trader", config.WithFallback(ExchangeSerializer.Configuration));
        var exchange = system.ActorSelection($"akka.tcp://exchange@{address}/user/exchange");

        var order = new PlaceOrder(1, "GOOG", Side.Buy, 2700, 10);
        var answer = await exchange.Ask<Answer>(new CommandRequest("alice", order), TimeSpan.FromMinutes(1));
        print($"{answer.Reports[0].Kind}");
        #endregion
    }
}
