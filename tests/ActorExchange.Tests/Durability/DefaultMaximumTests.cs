using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Durability;

public sealed class DefaultMaximumTests : DurableTest
{
    [Theory]
    [InlineData("1", "1000000000000")]
    [InlineData("100", "100000000000000")]
    [InlineData("0.001", "1000000000000")]
    [InlineData("0.3", "999999999999.9")]
    [InlineData("0.00000001", "10000000000")]
    [InlineData("0.000000000000000001", "1")]
    public async Task The_default_maximum_shrinks_only_to_keep_18_digits(string lot, string maximum)
    {
        var settings = $"instruments.A.lot = {lot}";
        var spec = Parts(settings).Settings.Rules.For(Symbol.From("A"));

        Assert.Equal(maximum, spec.QuantityOut(spec.Limits.MaxQuantity).ToString());
        Assert.Equal(
            [$"B 1 A 1 {maximum}"],
            await SendAsync(await LogInAsync(await StartAsync(settings), "ann"), $"B 1 A 1 {maximum}"));
    }

    [Theory, InlineData(true), InlineData(false)]
    public async Task Data_from_under_the_first_default_replays_as_it_was_and_then_takes_more(bool snapshot)
    {
        // Rules are journaled as numbers, so this is what the first release wrote for the lot alone.
        const string Lot = "instruments.A.lot = 0.00000001", First = Lot + "\ninstruments.A.max-quantity = 10000";
        var site = await SiteAsync();
        await TradeAsync(site, "S 1 A 5 10000;B 2 A 5 10001", First, snapshot);

        await TradeAsync(
            site,
            async ann =>
            {
                Assert.Equal(["S 1 A 5 10000", "R 2 quantity"], Lines(await ann.GetReportsAsync(after: 0)));
                Assert.Equal(["E 1 3 1 5 10000", "B 3 A 5 1"], await SendAsync(ann, "B 3 A 5 10001"));
            },
            Lot);
    }
}
