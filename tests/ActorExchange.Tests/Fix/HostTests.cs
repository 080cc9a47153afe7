using System.Diagnostics;
using System.Text.RegularExpressions;
using ActorExchange.Client;
using ActorExchange.Protocol.Operating;
using ActorExchange.Tests.Commands;

namespace ActorExchange.Tests.Fix;

public sealed partial class HostTests : IDisposable
{
    private const string Key = "ax_a-key-that-must-never-be-kept";

    private static readonly string Account = $"exchange.accounts.alice.key-hash = \"{Keys.Hash(Key)}\"";

    private readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Through_SIGKILLs_each_request_takes_effect_once_and_each_report_arrives()
    {
        const int Rounds = 3, Orders = 200;
        await using var fix = new Initiator();
        for (var round = 0; round < Rounds; round++)
        {
            var (doomed, address) = await bench.ServeFixAsync();
            await fix.LogOnAsync(address);
            for (var i = round * Orders; i < (round + 1) * Orders; i++)
            {
                fix.Send($"35=D 11=s{i} 55=S{i} 54=2 40=2 44=100 38=10", $"35=D 11=b{i} 55=S{i} 54=1 40=1 38=3");
                fix.Send($"35=D 11=o{i} 55=S{i} 54=2 40=2 44=200 38=1", $"35=F 11=c{i} 41=o{i} 55=S{i} 54=2");
                if (i % 20 == 0)
                    fix.Send($"35=G 11=r{i} 41=s{i} 55=S{i} 54=2 40=2 44=101 38=8");
            }
            await Wait.UntilAsync(() => fix.Received.Any(report => report[11] == $"s{round * (Orders + 30)}"));
            doomed.Kill();
            await fix.DisconnectAsync();
        }

        var (host, last) = await bench.ServeFixAsync();
        await fix.LogOnAsync(last);
        const int All = Rounds * Orders, Replaces = All / 20;
        await Wait.UntilAsync(() => fix.Received.Count >= (6 * All) + Replaces);
        fix.Send("35=H 11=s0 55=S0 54=2");
        await Wait.UntilAsync(() => fix.Received.Last()[150] == "I");

        var reports = fix.Received.SkipLast(1).ToList();
        Assert.Distinct(reports.Select(report => report[17]));
        Assert.Equal(
            [new("0", 3 * All), new("4", All), new("5", Replaces), new("F", 2 * All)],
            reports.CountBy(report => report[150] ?? report.ToString()).OrderBy(kind => kind.Key));
        await using var same =
            await ExchangeClient.ConnectAsync(await host.AddressAsync(), new() { Account = "CLIENT1" });
        var open = (await same.GetOrdersAsync()).Select(order => ((decimal)order.Id, order.Open)).Order().ToList();
        var told = reports.GroupBy(report => report.Number(37), (id, all) => (id, all.Last().Number(151)));
        Assert.Equal(open, told.Where(order => order.Item2 > 0).Order());
        Assert.Equal((7 * All) - (2 * Replaces), open.Sum(order => order.Open));
    }

    [Fact]
    public async Task With_accounts_and_TLS_only_the_key_logs_on_and_it_is_kept_nowhere()
    {
        TlsTests.WriteCertificate(bench, "host");
        bench.Write("my.conf", $"{Account};host.log-level = debug;host.fix.sessions.DESK.account = alice;"
            + "host.tls { certificate = host.pem, key = host.key }");
        var (host, address) = await bench.ServeFixAsync("--config", "my.conf");
        await using var fix = new Initiator("DESK") { Key = Key };
        string[] tls = ["SSLEnable=Y", "SSLValidateCertificates=N"];
        await fix.LogOnAsync(address, tls);
        await fix.AskAsync("35=D 11=a 55=A 54=1 40=2 44=1 38=1", "34=2 150=0");
        await fix.DisconnectAsync();

        foreach (var logon in new[] { "", $" 554={Key}x", $" 554={Key} garbled", $" 554={Key}" })
        {
            var isPlain = logon.EndsWith(Key, StringComparison.Ordinal);
            using var peer = new RawPeer(address, "DESK", isPlain ? null : bench.PathOf("host.pem"));
            await peer.SendAsync($"35=A 98=0 108=30 141=Y{logon}");
            await peer.ExpectHangUpAsync();
        }

        // None of those has reset the session.
        await fix.LogOnAsync(address, tls);
        await fix.AskAsync("35=H 11=a 55=A 54=1", "34=4 39=0");
        await host.LoggedAsync("DESK: login refused: wrong key for account 'alice'");
        host.Signal("TERM");
        var (code, output, errors) = await host.ExitAsync();
        Assert.Equal((0, ""), (code, output));
        Assert.DoesNotContain(Key, errors);
        Assert.All(
            Directory.GetFiles(bench.PathOf("exchange-data"), "*", SearchOption.AllDirectories),
            file => Assert.DoesNotContain(Key, File.ReadAllText(file)));
    }

    [Fact]
    public async Task The_example_in_the_docs_prints_what_they_say_and_in_memory_leaves_no_file()
    {
        var (_, address) = await bench.ServeFixAsync("--in-memory");
        var example = Example().Match(File.ReadAllText(Path.Combine(Workbench.Root, "docs", "fix.md"))).Groups;

        using var shell = new RunningProgram(
            new ProcessStartInfo("bash", ["-c", example[1].Value.Replace("9878", address.Split(':')[1])]));

        Assert.Equal((0, example[2].Value, ""), await shell.ExitAsync());
        Assert.Empty(Directory.GetFileSystemEntries(bench.PathOf("")));
    }

    [Theory]
    [InlineData("", "host.fix.sessions: with accounts")]
    [InlineData("sessions.DESK.account = bob", "'bob' is not an account")]
    [InlineData("sessions { \"../up\" { account = alice } }", "is not a CompID")]
    [InlineData("sessions.DESK { account = alice, self-trade-prevention = on }", "off, newest, oldest or both")]
    [InlineData("sessions.DESK { account = alice, daily-reset = \"17:00 Nowhere/City\" }", "17:00 America/New_York")]
    public async Task A_bad_setting_is_named(string fix, string cause)
    {
        bench.Write("my.conf", $"{Account};host.fix {{;port = 0;{fix};}}");

        var (code, _, errors) = await bench.RunAsync("serve", "--port", "0", "--in-memory", "--config", "my.conf");

        Assert.Equal(2, code);
        Assert.Contains(cause, errors);
    }

    [GeneratedRegex("```bash\n(.*?)```\\s+```text\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();
}
