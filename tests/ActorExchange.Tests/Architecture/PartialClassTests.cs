using System.Text.RegularExpressions;

namespace ActorExchange.Tests.Architecture;

public sealed partial class PartialClassTests
{
    private static string Sources => Path.Combine(Workbench.Root, "src");

    [Fact]
    public void A_class_is_partial_only_for_a_source_generator()
    {
        var parts = (
            from file in Directory.GetFiles(Sources, "*.cs", SearchOption.AllDirectories)
            let text = File.ReadAllText(file)
            from declaration in PartialType().Matches(text)
            select (
                Type: $"{Path.GetRelativePath(Sources, file).Split(Path.DirectorySeparatorChar)[0]}"
                    + $" {declaration.Groups["name"].Value}",
                IsForGenerator: text.Contains("[GeneratedRegex") || text.Contains("[LibraryImport"))).ToList();

        Assert.NotEmpty(parts);
        Assert.Empty(parts.GroupBy(part => part.Type)
            .Where(type => type.Count() > 1 || !type.Single().IsForGenerator).Select(type => type.Key));
    }

    [GeneratedRegex(@"\bpartial\s+((class|struct|record|interface)\s+)+(?<name>\w+)")]
    private static partial Regex PartialType();
}
