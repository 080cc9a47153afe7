using ActorExchange.Actors;
using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Tests.Durability;
using ActorExchange.Tests.Http;

namespace ActorExchange.Tests.Operating;

/// <summary>A test of an operator's changes. Where it has accounts, they are boss and alice.</summary>
public abstract class OperatorTest : DurableTest
{
    internal const string AliceKey = HttpTest.AliceKey, BossKey = HttpTest.BossKey;

    internal static string Accounts => HttpTest.Accounts + "\n";

    /// <summary>Returns the cause.</summary>
    internal static async Task<string> RefusedAsync(ExchangeError error, Func<Task> call)
    {
        var refusal = await Assert.ThrowsAsync<ExchangeException>(() => call().Soon());
        Assert.Equal(error, refusal.Error);
        return refusal.Message;
    }

    internal async Task<ExchangeClient> LogInAsync(Exchange exchange, string account, string key) =>
        Own(await exchange.ConnectAsync(new() { Account = account, Key = key }));

    /// <summary>The operator of a sandbox, and a trader in it.</summary>
    internal async Task<(VenueOperator Venue, ExchangeClient Ann)> OpenSandboxAsync(ExchangeParts parts)
    {
        var exchange = await StartAsync(parts);
        return ((await LogInAsync(exchange, "boss")).Operator, await LogInAsync(exchange, "ann"));
    }
}
