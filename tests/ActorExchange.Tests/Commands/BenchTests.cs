using System.Globalization;

namespace ActorExchange.Tests.Commands;

public sealed class BenchTests : ExchangeTest
{
    [Fact]
    public async Task It_prints_rates_and_rising_percentiles_and_leaves_no_order_behind()
    {
        using var bench = new Workbench();
        var exchange = await StartAsync();

        var (code, output, _) = await bench.RunAsync(
            "bench", "--to", Listen(exchange), "--seconds", "1", "--rates", "200");

        Assert.Equal(0, code);
        Assert.Matches(@"^pipelined: [1-9]\d* commands/s\none message per command, 40 in flight: [1-9]", output);
        var row = Array.ConvertAll(
            output.Split('\n')[3].Split(' ', StringSplitOptions.RemoveEmptyEntries),
            word => int.Parse(word, CultureInfo.InvariantCulture));
        Assert.Equal((200, 7), (row[0], row.Length));
        Assert.Equal(row[2..].Order(), row[2..]);
        Assert.Empty(await (await LogInAsync(exchange, "bench")).GetOrdersAsync());
    }

    [Fact]
    public async Task A_host_that_rejects_its_orders_is_an_error_and_not_a_result()
    {
        using var bench = new Workbench();

        var (code, output, errors) = await bench.RunAsync(
            "bench", "--to", Listen(await StartAsync("listed-only = on")));

        Assert.Equal((1, ""), (code, output));
        Assert.Contains("rejects the benchmark's orders for BENCH-", errors);
    }
}
