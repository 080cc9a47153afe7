using System.Text.RegularExpressions;

namespace ActorExchange.Tests.Examples;

public sealed partial class ManualTests
{
    private static string Readme => Path.Combine(Workbench.Root, "README.md");

    private static string[] Pages => Directory.GetFiles(Path.Combine(Workbench.Root, "docs"), "*.md");

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist()
    {
        var broken =
            from page in Pages.Append(Readme)
            from link in LinksIn(page)
            where !Path.Exists(link.File) || (link.Anchor != "" && !AnchorsIn(link.File).Contains(link.Anchor))
            select $"{Path.GetFileName(page)}: {Path.GetRelativePath(Workbench.Root, link.File)}#{link.Anchor}";

        Assert.True(!broken.Any(), string.Join('\n', broken));
    }

    [Fact]
    public void The_README_lists_every_page() => Assert.Empty(Pages.Except(LinksIn(Readme).Select(link => link.File)));

    private static IEnumerable<(string File, string Anchor)> LinksIn(string page) =>
        from link in RelativeLink().Matches(ProseOf(page))
        let file = link.Groups["file"].Value
        select (file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)!), link.Groups["anchor"].Value);

    // As GitHub makes them.
    private static IEnumerable<string> AnchorsIn(string page) =>
        from heading in Heading().Matches(ProseOf(page))
        select Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant();

    private static string ProseOf(string page) => CodeBlock().Replace(File.ReadAllText(page), "");

    [GeneratedRegex(@"\]\((?!\w+:)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex RelativeLink();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex("```.*?```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
