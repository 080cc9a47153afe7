using ActorExchange.Grader.Generating;
using ActorExchange.Grader.Scripts;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Tests;

public class GeneratorTests
{
    [Fact]
    public void The_seed_alone_decides_the_commands()
    {
        Assert.Equal(Given.Generated(new() { Seed = 7 }), Given.Generated(new() { Seed = 7 }));
        Assert.NotEqual(Commands(new() { Seed = 7 }), Commands(new() { Seed = 8 }));
    }

    [Fact]
    public void A_script_has_the_shape_that_was_asked_for()
    {
        var commands = Commands(new()
        {
            Clients = 30,
            Orders = 4000,
            Symbols = 800,
            Prices = (7, 9),
            Quantities = (2, 3),
            Mix = (3, 1, 2),
        });
        var orders = commands.Where(command => command.IsOrder).ToList();

        Assert.Equal((4000, 6000), (orders.Count, commands.Count));
        Assert.Equal(30, orders.DistinctBy(order => order.Client).Count());
        Assert.Equal(800, orders.DistinctBy(order => order.Symbol).Count());
        Assert.Equal([7u, 8u, 9u], orders.Select(order => order.Price).Distinct().Order());
        Assert.Equal([2u, 3u], orders.Select(order => order.Count).Distinct().Order());
        Assert.InRange(orders.Count(order => order.Verb == Verb.Buy), 2850, 3150);
    }

    [Fact]
    public void Prices_may_span_the_whole_range() =>
        Assert.Contains(Commands(new() { Prices = (0, uint.MaxValue) }), order => order.Price > int.MaxValue);

    [Fact]
    public void Options_that_give_no_script_are_refused_by_name()
    {
        AssertRefused("--clients", new() { Clients = 0 });
        AssertRefused("--orders", new() { Orders = -1 });
        AssertRefused("--symbols", new() { Symbols = 0 });
        AssertRefused("--prices", new() { Prices = (5, 4) });
        AssertRefused("--quantities", new() { Quantities = (0, 4) });
        AssertRefused("--mix", new() { Mix = (0, 0, 1) });
        AssertRefused("--orders and --mix", new() { Mix = (1, 1, uint.MaxValue) });
    }

    private static void AssertRefused(string option, GeneratorOptions options) =>
        Assert.StartsWith(option, Assert.Throws<InputException>(() => Given.Generated(options)).Message);

    private static IReadOnlyList<ScriptCommand> Commands(GeneratorOptions options) =>
        Given.Script(Given.Generated(options)).Commands;
}
