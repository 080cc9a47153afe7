using ActorExchange.Testing;
using Akka.TestKit.Xunit2;

namespace ActorExchange.Tests.Replay;

public class SweepTests : TestKit
{
    [Fact]
    public async Task One_buy_takes_both_sells()
    {
        var result = await this.ReplayTextAsync("""
            3
            o
            0 S 1 ACME 100 5
            1 S 2 ACME 101 5
            2 B 3 ACME 101 10
            """);

        Assert.Equal(0, result.RestingOrders);
    }
}
