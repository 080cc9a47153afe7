using System.Text.RegularExpressions;

namespace ActorExchange.Tests.Http;

public sealed class NoticeTests : HttpTest
{
    private const string Conditions = "Redistribution and use in source and binary.*1\\. Redistributions of source"
        + ".*2\\. Redistributions in binary form.*3\\. Neither the name of the ";

    [Theory]
    [InlineData("Apache ECharts", "Apache Software Foundation.*Version 2\\.0.*4\\. Redistribution.*END OF TERMS AND")]
    [InlineData("ZRender", "2013, Baidu.*" + Conditions + "copyright holder.*HOLDER OR CONTRIB.*SUCH DAMAGE\\. ?$")]
    [InlineData("d3", "Mike Bostock.*" + Conditions + "author.*OWNER OR CONTRIB.*SUCH DAMAGE\\. ?$")]
    [InlineData("tslib", "Microsoft.*Permission to use, copy.*PERFORMANCE OF THIS SOFTWARE\\. ?$")]
    public async Task The_notices_give_each_part_of_the_chart_its_copyright_and_whole_licence(string part, string text)
    {
        await ServeAsync();
        var sections = (await Anyone.GetAsync("notices.txt")).Text.Split("\n== ");
        var section = Assert.Single(sections, section => section.StartsWith(part, StringComparison.Ordinal));
        Assert.Matches(text, Regex.Replace(section, @"\s+", " "));
    }

    [Fact]
    public async Task The_chart_script_holds_only_what_the_notices_cover()
    {
        await ServeAsync();
        var script = (await Anyone.GetAsync("echarts.js")).Text;
        var notices = (await Anyone.GetAsync("notices.txt")).Text;

        var copyrights = Regex.Matches(script, @"Copyright \(c\).*").Select(line => line.Value).ToList();
        Assert.Equal(2, copyrights.Count);
        Assert.All(copyrights, line => Assert.Contains(line, notices));
        Assert.Contains($"ECharts {Regex.Match(script, @"t\.version=""(.+?)""").Groups[1]},", notices);
        Assert.DoesNotMatch("ecStat|vizor", script);
    }
}
