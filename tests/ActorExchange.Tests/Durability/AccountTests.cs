using System.Text;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Settings;
using ActorExchange.Client;
using ActorExchange.Host.Serving;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Tests.Durability;

public sealed class AccountTests : IDisposable
{
    private readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_key_is_printed_once_and_logs_in_beside_the_accounts_of_the_settings()
    {
        var (code, output, errors) = await bench.RunAsync("account", "add", "ann");
        var bob = await AddAsync("bob", "--config", "my.conf");

        Assert.Equal(0, code);
        Assert.Matches(@"\Aax_[\w-]{43}\n\z", output);
        Assert.Contains("needs a restart", errors);
        Assert.DoesNotContain(output.Trim(), errors + File.ReadAllText(bench.PathOf("exchange-data/accounts.conf")));
        var (_, address) = await bench.ServeAsync("--config", "my.conf");
        await LogInAsync("ann", output.Trim());
        await LogInAsync("bob", bob);
        await Assert.ThrowsAsync<ExchangeException>(() => LogInAsync("ann", bob));

        async Task LogInAsync(string account, string key) =>
            await (await ExchangeClient.ConnectAsync(address, new() { Account = account, Key = key })).DisposeAsync();
    }

    [Fact]
    public async Task Names_stay_text_and_accounts_added_at_once_are_all_kept()
    {
        string[] names = ["a", "a.b", "${HOME}", "\"}{\\#//=", "z\u00F6\U0001F600"];

        var keys = await Task.WhenAll(names.Select(name => AddAsync(name)));

        Assert.Equal(names, keys.Select(key => Accounts().FindByKey(key)?.Account));
    }

    [Fact]
    public async Task A_taken_name_is_refused_and_replace_changes_only_the_key()
    {
        var old = await AddAsync("ann", "--operator");

        await AssertRefusedAsync("already exists", "ann");
        await AssertRefusedAsync("already exists", "ann", "--config", "my.conf");
        await AssertRefusedAsync("there is no account 'bob'", "bob", "--replace");
        await AssertRefusedAsync("no spaces", "a b");
        Assert.NotNull(Accounts().FindByKey(old));
        Assert.False(File.Exists(bench.PathOf("my.conf")));

        var key = await AddAsync("ann", "--replace");
        Assert.Null(Accounts().FindByKey(old));
        Assert.Equal(new Identity("ann", Role.Operator, Keys.Hash(key)), Accounts().FindByKey(key));
    }

    [Fact]
    public async Task A_settings_file_keeps_its_settings_and_its_encoding()
    {
        File.WriteAllText(bench.PathOf("my.conf"), "exchange.limits.symbols = 7\r\n# no line end", Encoding.Unicode);

        var key = await AddAsync("ann", "--config", "my.conf");

        var settings = Settings(bench.PathOf("my.conf"));
        Assert.Equal((7, "ann"), (settings.Rules.MaxSymbols, settings.Accounts.FindByKey(key)?.Account));
    }

    [Fact]
    public async Task A_file_in_which_an_added_line_would_not_count_is_refused_and_unchanged()
    {
        bench.Write("my.conf", "{ host { port = 1 } }");

        await AssertRefusedAsync("outermost braces", "ann", "--config", "my.conf");

        Assert.Equal("{ host { port = 1 } }", File.ReadAllText(bench.PathOf("my.conf")));
    }

    [Fact]
    public async Task An_account_in_both_places_is_refused()
    {
        await AddAsync("ann");
        File.Copy(bench.PathOf("exchange-data/accounts.conf"), bench.PathOf("my.conf"));

        var refusal = Assert.Throws<SettingsException>(() => Settings(bench.PathOf("my.conf")));

        Assert.Contains("account 'ann' is also in the settings file", refusal.Message);
    }

    private ExchangeSettings Settings(string? config) =>
        new(new HostFiles(config, bench.PathOf("exchange-data")).Config);

    private AccountDirectory Accounts() => Settings(config: null).Accounts;

    private async Task<string> AddAsync(params string[] arguments)
    {
        var (code, output, errors) = await bench.RunAsync(["account", "add", .. arguments]);
        Assert.True(code == 0, errors);
        return output.Trim();
    }

    private async Task AssertRefusedAsync(string cause, params string[] arguments)
    {
        var (code, output, errors) = await bench.RunAsync(["account", "add", .. arguments]);
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(cause, errors);
    }
}
