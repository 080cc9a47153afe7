namespace ActorExchange.Tests.Operating;

/// <summary>
/// What the venue's guide leaves out: the commands' failures, and keys that only the journal knows of.
/// </summary>
public sealed class OperatorCommandTests : IDisposable
{
    private readonly Workbench bench = new();
    private string address = "";

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_key_from_the_running_host_exports_and_a_revoked_one_does_not()
    {
        bench.Write("ann.key", (await bench.RunAsync("account", "add", "ann")).Output);
        await ServeAsync();
        bench.Write("bob.key", (await AsBossAsync("account add bob --operator")).Output);
        await AsBossAsync("account suspend bob");

        Assert.Equal(0, (await AsBossAsync("account revoke ann")).Code);

        Assert.Equal(0, (await bench.RunAsync("export", "trades", "--key-file", "bob.key")).Code);
        Assert.Contains("no account's", (await bench.RunAsync("export", "trades", "--key-file", "ann.key")).Errors);
        var others = await bench.RunAsync("export", "trades", "--key-file", "bob.key", "--account", "ann");
        Assert.Contains("needs an operator's key", others.Errors);
        Assert.DoesNotContain("bob", await File.ReadAllTextAsync(bench.PathOf("exchange-data/accounts.conf")));
        var trader =
            await bench.RunAsync("account", "list", "--account", "bob", "--key-file", "bob.key", "--to", address);
        Assert.Equal((1, "", "exchange: only an operator's account may list the accounts\n"), trader);
    }

    [Fact]
    public async Task A_limit_leaves_the_others_and_a_mistake_gets_one_line()
    {
        await ServeAsync();
        await AsBossAsync("account limit boss --open-orders 5 --order-value 7.5");
        await AsBossAsync("account limit boss --open-orders off --commands-per-second 9");
        (string Command, int Code, string Cause)[] mistakes =
        [
            ("account limit boss", 2, "give at least one of --open-orders"),
            ("account limit boss --open-orders many", 2, "'many' is not a whole number"),
            ("account add boss", 1, "already exists"),
            ("account add ann --data elsewhere", 2, "--data and --config name a file"),
            ("instrument add A --tick 0", 2, "A.tick: '0' is not above 0"),
            ("instrument change A --tick 2", 1, "A is not listed"),
        ];

        foreach (var (command, code, cause) in mistakes)
        {
            var result = await AsBossAsync(command);
            Assert.Equal((code, "", 1), (result.Code, result.Output, result.Errors.Count('\n')));
            Assert.Contains(cause, result.Errors);
        }

        Assert.Matches(@"\nboss +operator +yes +active +- +7\.5 +9\n$", (await AsBossAsync("account list")).Output);
        Assert.Matches(
            @"(?s)single host.*journal entries +\d+\n.*open orders +0\n", (await AsBossAsync("status")).Output);
    }

    private async Task ServeAsync()
    {
        bench.Write("boss.key", (await bench.RunAsync("account", "add", "boss", "--operator")).Output);
        (_, address) = await bench.ServeDurablyAsync();
    }

    private Task<(int Code, string Output, string Errors)> AsBossAsync(string command) =>
        bench.RunAsync([.. command.Split(' '), "--account", "boss", "--key-file", "boss.key", "--to", address]);
}
