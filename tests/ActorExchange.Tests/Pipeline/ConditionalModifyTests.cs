using ActorExchange.Protocol;

namespace ActorExchange.Tests.Pipeline;

public sealed class ConditionalModifyTests : ExchangeTest
{
    [Fact]
    public async Task A_modify_that_expects_an_open_quantity_is_rejected_once_a_fill_has_changed_it()
    {
        var ann = await LogInAsync(await StartAsync("instruments.A.lot = 0.5"), "ann");
        await SendAsync(ann, "S 1 A 100 10;B 2 A 100 2.5");

        Assert.Equal(["M 1 R"], await ModifyAsync(1, ifOpen: 10));
        Assert.Equal(7.5m, Assert.Single(await ann.GetOrdersAsync()).Open);
        Assert.Equal(["M 1 A", "S 1 A 101 20"], await ModifyAsync(1, ifOpen: 7.5m));
        Assert.Equal(["M 2 R"], await ModifyAsync(2, ifOpen: 2.5m));

        async Task<string[]> ModifyAsync(ulong id, decimal ifOpen) =>
            Lines(await ann.SubmitAsync(new ModifyOrder(id, 101, 20) { IfOpen = ifOpen }).Soon());
    }
}
