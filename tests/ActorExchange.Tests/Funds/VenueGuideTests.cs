using System.Text.RegularExpressions;

namespace ActorExchange.Tests.Funds;

public sealed class VenueGuideTests : IDisposable
{
    private readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task The_guides_commands_print_what_it_shows()
    {
        var guide = await File.ReadAllTextAsync(Path.Combine(Workbench.Root, "docs", "venue.md"));
        bench.Write("venue.conf", Regex.Match(guide, "(?s)```hocon\n(.*?)```").Groups[1].Value);
        var steps = Regex.Matches(
            guide, @"(?m)^\$ (?:echo '(.*)' \| )?exchange (.*?)(?: > (\S+)| &)?\n((?:[^$`].*\n)*)");
        Assert.Equal(Regex.Count(guide, @"(?m)^\$ "), steps.Count);

        var address = "";
        foreach (var step in steps.Select(step => step.Groups))
        {
            // The one change: a free port in place of the usual one.
            var arguments = step[2].Value.Split(' ');
            if (arguments[0] == "serve")
            {
                (_, address) = await bench.ServeDurablyAsync(arguments[1..]);
                continue;
            }
            var (code, output, errors) = await bench.PipeAsync(
                step[1].Value, arguments.Contains("--account") ? [.. arguments, "--to", address] : arguments);
            Assert.True(code == 0, errors);
            if (step[3].Success)
                bench.Write(step[3].Value, output);
            else
                Assert.Equal(WithoutTimes(step[4].Value), WithoutTimes(output));
        }
    }

    private static string WithoutTimes(string text) => Regex.Replace(text, @"(?m) \d{19}$|[-\d]{10}T[\d:.]+Z", "");
}
