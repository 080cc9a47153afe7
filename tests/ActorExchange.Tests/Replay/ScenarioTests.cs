using ActorExchange.Grader.Generating;
using ActorExchange.Grader.Scripts;
using ActorExchange.Protocol.Text;
using ActorExchange.Testing;
using Akka.TestKit.Xunit2;

namespace ActorExchange.Tests.Replay;

public class ScenarioTests : TestKit
{
    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Workbench.Scenarios, "*.in").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Every_scenario_names_itself_and_passes(string name)
    {
        var result = await this.ReplayFileAsync(PathOf(name));

        Assert.StartsWith("# ", File.ReadLines(PathOf(name)).First());
        Assert.NotEqual(0, result.Commands);
    }

    [Fact]
    public async Task Balanced_orders_leave_an_empty_book_in_every_run()
    {
        for (var run = 0; run < 5; run++)
        {
            var result = await this.ReplayFileAsync(PathOf("empty-book.in"));
            Assert.Equal((12_000, 0), (result.Commands, result.RestingOrders));
        }
    }

    [Theory]
    [InlineData("forty-clients.in", 40, 40_000, 20)]
    [InlineData("new-symbols.in", 20, 20 * 727, 727)]
    [InlineData("empty-book.in", 6, 12_000, 5)]
    public void The_large_scenarios_have_their_stated_size(string name, int clients, int orders, int symbols)
    {
        using var file = LineReader.Open(PathOf(name));
        var sent = ScriptParser.ReadScript(file).Commands.Where(command => command.IsOrder).ToList();

        Assert.Equal(
            (clients, orders, symbols),
            (sent.CountBy(order => order.Client).Count(), sent.Count, sent.CountBy(order => order.Symbol).Count()));
    }

    [Fact]
    public void The_generator_still_writes_the_forty_clients_byte_for_byte()
    {
        using var text = new StringWriter();
        var options = new GeneratorOptions { Seed = 40, Clients = 40, Orders = 40_000, Symbols = 20 };

        Generator.Write(options with { Prices = (90, 99), Quantities = (1, 9), Mix = (45, 45, 10) }, text);

        Assert.Equal(File.ReadAllText(PathOf("forty-clients.in")), text.ToString());
    }

    private static string PathOf(string name) => Path.Combine(Workbench.Scenarios, name);
}
