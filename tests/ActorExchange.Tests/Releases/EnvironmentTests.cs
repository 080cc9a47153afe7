using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Releases;

/// <summary>Every environment variable of each release still has its effect.</summary>
public sealed class EnvironmentTests
{
    private const string NoConnectionString = "not a connection string";

    public static IEnumerable<object[]> Variables =>
        from version in Release.All.Cast<string>()
        from variable in File.ReadAllLines(Path.Combine(Release.FolderOf(version), "environment.txt"))
        select new object[] { version, variable };

    [Theory, MemberData(nameof(Variables))]
    public async Task The_variable_is_read(string version, string variable)
    {
        using var release = new Release(version);
        switch (variable)
        {
            case "EXCHANGE_POSTGRES":
                Assert.Contains("connection string", await ErrorsAsync(NoConnectionString, "export", "state-hash"));
                break;
            case "EXCHANGE_IMPORT_POSTGRES":
                // The source is opened first, so the target's string is never used.
                release.Bench.Write("node.conf", "host.storage.postgres = unused");
                Assert.Contains(
                    "connection string",
                    await ErrorsAsync(NoConnectionString, "cluster", "import", "--config", "node.conf"));
                break;
            case "EXCHANGE_KEY":
                var (_, address) = await release.ServeAsync();
                Assert.Contains(
                    "A is halted",
                    await ErrorsAsync(release.KeyOf("boss"), "halt", "A", "--to", address, "--account", "boss"));
                break;
            case "EXCHANGE_PROGRAM":
                await Start("my-launcher", "serve", "--in-memory", "--port", "0").LoggedAsync(@"\| my-launcher send");
                break;
            case "NO_COLOR":
                var book = await BookAsync(release);
                Assert.Contains("\e[3", await InTerminalAsync(release, book, variable, ""));
                Assert.DoesNotContain("\e[3", await InTerminalAsync(release, book, variable, "1"));
                break;
            default:
                Assert.Fail($"{variable} needs a case here");
                break;
        }

        RunningProgram Start(string value, params string[] arguments) =>
            release.Bench.Start(arguments, closeOutput: false, start => start.Environment[variable] = value);

        async Task<string> ErrorsAsync(string value, params string[] arguments) =>
            (await Start(value, arguments).ExitAsync()).Errors;
    }

    /// <summary>The arguments that draw a book with one order in it.</summary>
    private static async Task<string[]> BookAsync(Release release)
    {
        var (_, address) = await release.ServeAsync();
        await using var alice = await ExchangeClient.ConnectAsync(address, release.LoginOf("alice"));
        await alice.SubmitAsync(new PlaceOrder(1, "A", Side.Buy, 2700, 1)).Soon();
        return ["book", "A", "--to", address, "--account", "alice", "--key-file", "alice.key"];
    }

    /// <summary>What the program draws up to the order's price, with a pseudo-terminal as its output.</summary>
    private static async Task<string> InTerminalAsync(Release release, string[] book, string variable, string value)
    {
        using var terminal = new Terminal();
        var program = release.Bench.Start(book, closeOutput: false, start =>
        {
            start.Environment[variable] = value;
            terminal.TakeOutputOf(start);
        });
        var drawn = await terminal.ReadUpToAsync("2700").Soon();
        Assert.Equal(0, (await program.ExitAsync()).Code);
        return drawn;
    }
}
