using System.Text.RegularExpressions;

namespace ActorExchange.Tests.Examples;

public sealed partial class ExampleTests : ExchangeTest
{
    private readonly List<string> printed = [];

    public static TheoryData<string> Files =>
        [.. Directory.GetFiles(Folder, "*Example.cs").Select(file => Path.GetFileName(file))];

    private static string Folder => Path.Combine(Workbench.Root, "tests", "ActorExchange.Tests", "Examples");

    [Theory]
    [MemberData(nameof(Files))]
    public void The_docs_show_the_code_that_is_tested(string file)
    {
        var docs = Unindented(
            string.Concat(Directory.GetFiles(Path.Combine(Workbench.Root, "docs"), "*.md").Select(File.ReadAllText)));
        var regions = DocsRegion().Matches(Unindented(File.ReadAllText(Path.Combine(Folder, file))));

        Assert.NotEmpty(regions);
        Assert.All(regions, region => Assert.Contains(region.Groups[1].Value, docs));
    }

    [Fact]
    public async Task The_client_example_trades()
    {
        await ClientExample.RunAsync(Listen(await StartAsync()), printed.Add).Soon();

        Assert.Equal(
            ["Best ask: 2700", "Rested 10 at 2700, 10 open", "Traded 4 at 2700, 6 open", "Cancelled 6 at 2700, 0 open"],
            printed);
    }

    [Fact]
    public async Task The_history_example_looks_up_its_trade()
    {
        await HistoryExample.RunAsync(Listen(await StartAsync()), printed.Add).Soon();

        Assert.Equal(["Resting: 4 filled in 1 trade, 6 open", "4 traded, closing at 2700"], printed);
    }

    [Fact]
    public async Task The_Ask_example_rests_an_order()
    {
        await AskExample.RunAsync(Listen(await StartAsync()), printed.Add).Soon();

        Assert.Equal(["Rested"], printed);
    }

    [Fact]
    public async Task The_embedded_example_trades()
    {
        await EmbeddedExample.RunAsync(printed.Add).Soon();

        Assert.Equal(["0.125 at 64000.25"], printed);
    }

    [Fact]
    public void The_book_example_trades()
    {
        BookExample.Run(printed.Add);

        Assert.Equal(["4 traded at 100", "1 traded at 100", "3 shown at 100"], printed);
    }

    private static string Unindented(string text) => string.Join('\n', text.Split('\n').Select(line => line.Trim()));

    [GeneratedRegex("#region docs\n(.*?)#endregion", RegexOptions.Singleline)]
    private static partial Regex DocsRegion();
}
