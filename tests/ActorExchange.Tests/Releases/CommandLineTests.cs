using System.CommandLine.Parsing;
using ActorExchange.Host.Commands;

namespace ActorExchange.Tests.Releases;

/// <summary>Every command and flag of each release is still taken.</summary>
public sealed class CommandLineTests
{
    [Theory, MemberData(nameof(Release.All), MemberType = typeof(Release))]
    public void Every_command_and_flag_parses(string version)
    {
        using var release = new Release(version);
        Assert.All(release.Lines("commands.txt"), use =>
        {
            var words = use.Split(' ');
            foreach (var choice in Enumerable.Range(0, words[^1].Split('|').Length))
            {
                var parsed = ProgramCommand.Create().Parse([.. words.Select(word => Fill(word, choice))]);
                Assert.Empty(parsed.Errors.Select(error => error.Message));

                // A flag that is gone could pass for a file's name, and so could the value of one that takes none now.
                Assert.Equal(words.Select(KindOf), parsed.Tokens.Select(token => token.Type));
                Assert.Equal(
                    words.SkipWhile(word => KindOf(word) != TokenType.Option).Count(word => word[0] == '<'),
                    parsed.CommandResult.Children.OfType<OptionResult>().Sum(flag => flag.Tokens.Count));
            }
        });
    }

    [Theory, InlineData("--help", "Usage:"), InlineData("-h", "Usage:"), InlineData("-?", "Usage:")]
    [InlineData("serve --help", "--port"), InlineData("--version", @"^\d+\.\d+\.\d+")]
    public async Task The_program_describes_itself(string arguments, string pattern)
    {
        using var bench = new Workbench();
        var (code, output, _) = await bench.RunAsync(arguments.Split(' '));
        Assert.Equal(0, code);
        Assert.Matches(pattern, output);
    }

    private static TokenType KindOf(string word) =>
        word[0] switch { '-' => TokenType.Option, '<' => TokenType.Argument, _ => TokenType.Command };

    private static string Fill(string word, int choice) => word switch
    {
        "<N>" or "<SECONDS>" => "2",
        "<N,...>" => "1,2",
        "<LOW-HIGH>" => "1-2",
        "<B:S:C>" => "2:2:1",
        "<HOST:PORT>" => "127.0.0.1:7770",
        ['<', .. var choices, '>'] when choices.Contains('|') => choices.Split('|')[choice],
        _ => word.Trim('<', '>'),
    };
}
