namespace ActorExchange.Tests.Architecture;

/// <summary>The walls between the projects. docs/contributing.md gives their reasons.</summary>
public sealed class ProjectTests
{
    private const string Core = "Matching Protocol Client Actors";

    // Each may use only projects above it, and must name the ones that see its internals.
    private static readonly (string Name, string MayUse, string Grants)[] Walls =
    [
        ("Matching", "", "Protocol Actors Chaos Tests Matching.Tests"),
        ("Protocol", "Matching",
            "Client Actors Persistence Gateways Gateways.Fix Gateways.Http Grader Replay TestKit Cluster Host"
            + " Benchmarks Chaos Tests Grader.Tests"),
        ("Grader", "Protocol", "Replay TestKit Host Tests Grader.Tests"),
        ("Client", "Matching Protocol", "Actors Gateways Gateways.Fix Cluster Host Chaos Tests"),
        ("Actors", "Matching Protocol Client",
            "Persistence Gateways Gateways.Fix Gateways.Http Replay Cluster Host Benchmarks Chaos Tests"),
        ("Persistence", Core, "Gateways.Fix Cluster Host Benchmarks Chaos Tests"),
        ("Gateways", Core, "Gateways.Fix Replay Cluster Host Tests"),
        ("Gateways.Http", Core, "Host Tests"),
        ("Gateways.Fix", $"{Core} Persistence Gateways", "Host Tests"),
        ("Cluster", $"{Core} Persistence Gateways", "Host Tests"),
        ("Replay", $"{Core} Gateways Grader", "TestKit Host"),
        ("TestKit", $"{Core} Grader Replay", ""),
        ("Host", $"{Core} Persistence Gateways Gateways.Http Gateways.Fix Cluster Grader Replay", "Tests"),
    ];

    // These are not built beside this test, so it cannot tell whether they use a grant.
    private static readonly string[] BuiltApart = ["Benchmarks", "Chaos", "Matching.Tests", "Grader.Tests"];

    public static TheoryData<string> Names => [.. Walls.Select(wall => wall.Name)];

    [Fact]
    public void Every_project_has_a_place_below_all_that_it_may_use()
    {
        var projects = Directory.GetFiles(Path.Combine(Workbench.Root, "src"), "*.csproj", SearchOption.AllDirectories);

        Assert.Equal(
            projects.Select(Path.GetFileNameWithoutExtension).Order(),
            Walls.Select(wall => Project.Prefix + wall.Name).Order());
        Assert.All(Walls, (wall, at) => Assert.Empty(Words(wall.MayUse).Except(Walls[..at].Select(each => each.Name))));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_project_uses_only_what_it_may(string name)
    {
        using var project = new Project(name);

        Assert.Empty(project.References.Except(Words(Walls.Single(wall => wall.Name == name).MayUse)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_project_grants_its_internals_as_listed(string name)
    {
        using var project = new Project(name);

        Assert.Equal(Words(Walls.Single(wall => wall.Name == name).Grants).Order(), project.Grants.Order());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_grant_is_used(string name)
    {
        using var project = new Project(name);

        var unused = project.Grants.Except(BuiltApart).ToList().FindAll(grantee =>
        {
            using var user = new Project(grantee);
            return !user.UsesInternalsOf(name);
        });

        Assert.Empty(unused);
    }

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
