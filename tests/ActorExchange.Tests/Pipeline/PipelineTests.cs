using System.Text;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Host.Text;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Pipeline;

public sealed class PipelineTests : ExchangeTest
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task The_output_does_not_depend_on_how_commands_are_batched(int seed)
    {
        var commands = new OrderFlow(seed, symbols: 12).Take(6000)
            .Select((line, i) => Parse(line) with { Account = 1 + (i % 3) }).ToList();
        var random = new Random(seed);

        var oneByOne = await RunAsync(commands, batches: 1, () => 1);
        var overlapping = await RunAsync(commands, batches: 4, () => random.Next(1, 400));

        Assert.Equal(oneByOne, overlapping);
        Assert.Superset("BSEXMWTKR".ToHashSet(), oneByOne.Select(line => line[0]).ToHashSet());
    }

    [Fact]
    public async Task A_gateway_runs_out_of_batches_while_the_output_is_stuck()
    {
        using var stuck = new SemaphoreSlim(1);
        var exchange = await StartAsync(Parts() with { Sinks = [new Sink(_ => stuck.Wait())], HasSessions = false });
        var inlet = exchange.OpenInlet(batches: 3);

        for (var i = 0; i < 3; i++)
            inlet.Send(inlet.Take());
        Assert.Null(inlet.TryTake());

        stuck.Release(3);
        await inlet.DrainAsync().Soon();
        Assert.NotNull(inlet.TryTake());
    }

    [Fact]
    public async Task A_failing_actor_stops_the_exchange_with_its_cause_rather_than_restarting_empty()
    {
        var sink = new Sink(batch => _ = batch.Input.Count > 0 ? throw new DivideByZeroException("the cause") : 0);
        var exchange = await StartAsync(Parts() with { Sinks = [sink] });
        var client = await LogInAsync(exchange, "a");

        var lost = await Assert.ThrowsAsync<ExchangeException>(() => SendAsync(client, "B 1 A 1 1"));

        Assert.Equal(
            "the cause", (await Assert.ThrowsAsync<DivideByZeroException>(() => exchange.Completion.Soon())).Message);
        Assert.Equal(ExchangeError.Unreachable, lost.Error);
    }

    [Fact]
    public async Task The_registry_forgets_every_order_that_has_finished()
    {
        var exchange = await StartAsync();
        var client = await LogInAsync(exchange, "a");

        await SendAsync(client, string.Join(';', new OrderFlow(seed: 4, symbols: 3).Take(5000)));
        await exchange.CaptureAsync();

        Assert.Equal((await client.GetOrdersAsync()).Count, exchange.Parts.Gauges.OpenOrders);
    }

    [Fact]
    public async Task Orders_and_symbols_past_their_limits_are_rejected_until_there_is_room()
    {
        var exchange = await StartAsync("limits { symbols = 2, open-orders = 3 }");
        var client = await LogInAsync(exchange, "a");
        var answers = new List<string>();
        foreach (var command in "B 1 A 1 1;B 2 B 1 1;B 3 C 1 1;B 4 A 1 1;B 5 A 1 1;C 1;B 6 A 1 1".Split(';'))
        {
            answers.AddRange(await SendAsync(client, command));
            await exchange.CaptureAsync();
        }

        Assert.Equal(
            ["B 1 A 1 1", "B 2 B 1 1", "R 3 capacity", "B 4 A 1 1", "R 5 capacity", "X 1 A", "B 6 A 1 1"], answers);
    }

    private async Task<string[]> RunAsync(List<PackedCommand> commands, int batches, Func<int> size)
    {
        using var output = new MemoryStream();
        var exchange = await StartAsync(Parts() with { Sinks = [new AllReports(output)], HasSessions = false });
        var inlet = exchange.OpenInlet(batches);
        for (var next = 0; next < commands.Count;)
        {
            var batch = await inlet.TakeAsync();
            for (var end = Math.Min(commands.Count, next + size()); next < end; next++)
                batch.Add(commands[next]);
            inlet.Send(batch);
        }
        await inlet.DrainAsync().Soon();
        return RunningProgram.WithoutTimes(Encoding.UTF8.GetString(output.ToArray()));
    }

    private sealed class Sink(Action<RoutedBatch> publish) : IReportSink
    {
        public void Publish(RoutedBatch batch) => publish(batch);
    }
}
