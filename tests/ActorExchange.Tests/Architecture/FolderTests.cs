using System.Reflection;
using NetArchTest.Rules;

namespace ActorExchange.Tests.Architecture;

/// <summary>The walls between the folders of Actors, and how much of them each gateway sees.</summary>
public sealed class FolderTests
{
    // A folder that is not named here may use no other. The root puts them together, and may use all.
    private static readonly Dictionary<string, string> MayUse = new()
    {
        ["Pipeline"] = "Rules",
        ["Settings"] = "Rules Access",
        ["Durability"] = "Pipeline Rules",
        ["Publishing"] = "Pipeline Rules",
        ["Registry"] = "Pipeline Rules",
        ["Funds"] = "Pipeline Rules Access",
        ["Instruments"] = "Pipeline Rules Settings Access",
        ["Operating"] = "Rules Settings Access",
        ["History"] = "Pipeline Settings Durability",
        ["Sessions"] = "Pipeline Rules Settings Access Operating History",
        ["Sequencing"] = "Pipeline Rules Settings Durability",
    };

    public static TheoryData<string> Folders =>
    [
        .. TypesOf("Actors").Select(type => type.Namespace!.Split('.').ElementAtOrDefault(2))
            .OfType<string>().Distinct(),
    ];

    [Theory]
    [MemberData(nameof(Folders))]
    public void A_folder_of_Actors_uses_only_what_it_may(string folder) =>
        AssertSeesOnly("Actors", $"Actors.{folder}", "Actors", $"{folder} {MayUse.GetValueOrDefault(folder)}");

    [Theory]
    [InlineData("Gateways.Http", "Gateways.Http")]
    [InlineData("Gateways.Fix", "Gateways.Fix")]
    [InlineData("Gateways", "Gateways.Remote")]
    public void A_gateway_with_sessions_sees_only_Access(string project, string part) =>
        AssertSeesOnly(project, part, "Actors", "Access");

    [Fact]
    public void The_socket_gateway_sees_only_the_ends_of_the_pipeline() => AssertSeesOnly(
        "Gateways",
        "Gateways",
        "Actors",
        "Access Exchange Pipeline.Inlet Pipeline.CommandBatch Pipeline.Command Pipeline.CommandTraits Pipeline.Sender"
        + " Pipeline.IReportSink Pipeline.RoutedBatch Pipeline.ReportReader Pipeline.Event Pipeline.EventTraits"
        + " Pipeline.TradeParts Pipeline.SequencedBatch"
        + " Rules.SymbolTable Rules.InstrumentNumber Rules.Listing Rules.InstrumentSpec");

    [Fact]
    public void The_cluster_takes_only_a_listening_port_from_Gateways() =>
        AssertSeesOnly("Cluster", "Cluster", "Gateways", "TcpPort TcpSite TcpAcceptor");

    private static Assembly AssemblyOf(string project) => Assembly.Load(Project.Prefix + project);

    private static IEnumerable<Type> TypesOf(string project) => AssemblyOf(project).GetTypes()
        .Where(type => !type.IsNested && type.FullName!.StartsWith(Project.Prefix, StringComparison.Ordinal));

    /// <summary>Fails if one namespace of a project uses more of another project than some folders and types.</summary>
    private static void AssertSeesOnly(string project, string part, string other, string allowed)
    {
        var names = Array.ConvertAll(allowed.Split(' '), name => $"{Project.Prefix}{other}.{name}");
        var hidden = TypesOf(other).Where(type => !names.Contains(type.Namespace) && !names.Contains(type.FullName));
        var users = Types.InAssembly(AssemblyOf(project)).That().ResideInNamespace(Project.Prefix + part);

        var result = users.ShouldNot().HaveDependencyOnAny([.. hidden.Select(type => type.FullName!)]).GetResult();

        Assert.NotEmpty(result.SelectedTypesForTesting);
        Assert.True(
            result.IsSuccessful,
            string.Join('\n', result.FailingTypes.Select(type => $"{type.FullName}: {type.Explanation}")));
    }
}
