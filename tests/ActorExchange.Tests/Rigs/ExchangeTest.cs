using System.Net;
using System.Text;
using ActorExchange.Actors;
using ActorExchange.Actors.Settings;
using ActorExchange.Client;
using ActorExchange.Gateways;
using ActorExchange.Gateways.Remote;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;
using Akka.Configuration;

namespace ActorExchange.Tests;

/// <summary>A test with real exchanges in its own ActorSystem, and commands and reports in their text form.</summary>
public abstract class ExchangeTest()
    : Akka.TestKit.Xunit2.TestKit("akka.loglevel = OFF\nakka.log-dead-letters = off"), IAsyncLifetime
{
    private readonly Stack<Func<ValueTask>> cleanUps = new();

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        while (cleanUps.TryPop(out var cleanUp))
            await cleanUp();
    }

    internal static ExchangeParts Parts(string settings = "") =>
        new(new ExchangeSettings(ConfigurationFactory.ParseString($"exchange {{\n{settings}\n}}")));

    internal static PackedCommand Parse(string line)
    {
        Assert.True(CommandText.Parse(line, out _, out var command));
        return command;
    }

    /// <summary>Sends commands with ';' between them, and returns their answers as lines.</summary>
    internal static async Task<string[]> SendAsync(ExchangeClient client, string commands)
    {
        var answers = commands.Split(';').Select(line => client.Session.SubmitAsync(Parse(line))).ToArray();
        return Lines((await Task.WhenAll(answers).Soon()).SelectMany(answer => answer));
    }

    internal static string[] Lines(IEnumerable<Report> reports)
    {
        using var output = new MemoryStream();
        var text = new ReportText(output);
        foreach (var report in reports)
            text.Write(PackedReport.From(report));
        text.Flush();
        return RunningProgram.WithoutTimes(Encoding.UTF8.GetString(output.ToArray()));
    }

    internal Task<Exchange> StartAsync(string settings = "") => StartAsync(Parts(settings));

    internal async Task<Exchange> StartAsync(ExchangeParts parts) => Own(await Exchange.StartAsync(Sys, parts));

    internal async Task<ExchangeClient> LogInAsync(Exchange exchange, string account) =>
        Own(await exchange.ConnectAsync(new() { Account = account }));

    /// <summary>Opens an Akka.Remote port on loopback, and returns its address.</summary>
    internal string Listen(Exchange exchange)
    {
        var port = TcpPort.Listen(new IPEndPoint(IPAddress.Loopback, 0));
        cleanUps.Push(async () => await Task.Run(port.Dispose));
        Own(new RemoteGateway(new(port, null, exchange.Parts.Settings.MaxConnections), exchange.Access));
        return port.LocalEndPoint!.ToString()!;
    }

    internal T Own<T>(T resource)
        where T : IAsyncDisposable
    {
        cleanUps.Push(resource.DisposeAsync);
        return resource;
    }
}
