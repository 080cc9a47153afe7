using System.Net.WebSockets;
using System.Security.Cryptography.X509Certificates;
using ActorExchange.Tests.Commands;

namespace ActorExchange.Tests.Http;

/// <summary>The gateway in the real program.</summary>
public sealed class ServeHttpTests : IDisposable
{
    private readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    internal static async Task<Caller> CallerOfAsync(RunningProgram host) =>
        new(await host.LoggedAsync(@"API are at (\S+)\s"));

    [Fact]
    public async Task Metrics_count_what_happened_and_a_restart_counts_nothing_twice()
    {
        var (host, _) = await bench.ServeDurablyAsync("--http-port", "0");
        var alice = (await CallerOfAsync(host)).Named("alice");
        foreach (var order in "1 sell A 10 5;2 buy A 10 2;3 buy A 10 0".Split(';'))
            await alice.PlaceAsync(order);
        await alice.GetAsync("api/trades/A");

        var metrics = await alice.GetAsync("metrics");
        Assert.Equal([3, 1, 1, 3, 1, 2], Read(metrics));
        Assert.InRange(metrics.Metric("exchange_journal_write_seconds_count"), 3, 10);
        Assert.InRange(metrics.Metric("exchange_queue_depth"), 0, 1);

        host.Kill();
        (host, _) = await bench.ServeDurablyAsync("--http-port", "0");
        alice = (await CallerOfAsync(host)).Named("alice");

        Assert.Equal(["rejected 1 duplicate-id"], (await alice.PlaceAsync("1 sell A 10 5")).Reports);
        Assert.Equal(["1 3"], (await alice.GetAsync("api/orders")).Json.Rows("id open"));
        Assert.Equal([1, 0, 1, 1, 1, 1], Read(await alice.GetAsync("metrics")));

        static IEnumerable<double> Read(Reply metrics) =>
            "commands_total trades_total rejections_total batch_latency_seconds_count open_orders sessions"
                .Split(' ').Select(name => metrics.Metric($"exchange_{name}"));
    }

    [Fact]
    public async Task It_uses_the_hosts_certificate_logs_no_key_and_says_goodbye()
    {
        TlsTests.WriteCertificate(bench, "host");
        const string https = "host { http.port = 0, tls { certificate = host.pem, key = host.key } }";
        bench.Write("my.conf", $"{https};exchange {{;{HttpTest.Accounts};}}");
        var (host, _) = await bench.ServeAsync("--config", "my.conf");
        using var root = X509CertificateLoader.LoadCertificateFromFile(bench.PathOf("host.pem"));
        var trust = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, CustomTrustStore = { root } };
        using var client = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } });
        var anyone = await CallerOfAsync(host) with { Client = client };

        Assert.StartsWith("https://", anyone.Url);
        Assert.Equal(401, (await anyone.WithKey("ax_wrong").PlaceAsync("1 buy A 1 1")).Status);
        Assert.Equal(["rested 1 1 1"], (await anyone.WithKey(HttpTest.AliceKey).PlaceAsync("1 buy A 1 1")).Reports);
        await using var talk = await Talk.OpenAsync(anyone.WithKey(HttpTest.AliceKey));
        host.Signal("TERM");

        Assert.Equal("error 503", await talk.HearAsync("type status"));
        Assert.Equal(WebSocketCloseStatus.EndpointUnavailable, await talk.ClosedAsync());
        var (code, output, errors) = await host.ExitAsync();
        Assert.Equal((0, ""), (code, output));
        Assert.DoesNotContain("ax_", errors);
    }

    [Fact]
    public async Task The_demo_trades_by_itself_and_writes_nothing()
    {
        var anyone = await CallerOfAsync(bench.Start("serve", "--demo", "--port", "0", "--http-port", "0"));
        await using var talk = await Talk.OpenAsync(anyone);

        await talk.SayAsync("{'type':'subscribe','symbol':'EUR/USD'}");
        for (var heard = 0; await talk.HearAsync("type") != "trade"; heard++)
            Assert.InRange(heard, 0, 1000);

        Assert.NotEmpty((await anyone.GetAsync("api/trades/EUR%2FUSD")).Json.AsArray());
        Assert.Empty(Directory.GetFileSystemEntries(bench.PathOf("")));
    }

    [Fact]
    public async Task The_demo_refuses_a_data_directory()
    {
        var (code, _, errors) = await bench.RunAsync("serve", "--demo", "--data", "here");

        Assert.Equal(2, code);
        Assert.Contains("takes no --data", errors);
    }

    [LinuxFact]
    public async Task The_course_engine_loads_none_of_it()
    {
        var engine = bench.Start("engine", bench.PathOf("socket"));
        using var client = await CourseClient.ConnectAsync(bench.PathOf("socket"));
        client.Socket.Send(CourseClient.Frame('B', 1, "A", 1, 1));
        await engine.LinesAsync(1);

        var loaded = await File.ReadAllTextAsync($"/proc/{engine.Id}/maps");

        Assert.Contains("ActorExchange.Gateways.dll", loaded);
        Assert.DoesNotMatch(@"(AspNetCore|OpenTelemetry|Gateways.Http)[^/]*\.dll", loaded);
    }

    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "only Linux has /proc";
    }
}
