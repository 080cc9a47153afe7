using System.Net;
using ActorExchange.Actors;
using ActorExchange.Gateways;
using ActorExchange.Gateways.Remote;
using ActorExchange.Host.Bench;
using ActorExchange.Host.Startup;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange bench</c>: throughput and latency over Akka.Remote.</summary>
internal static class BenchCommand
{
    public static Command Create()
    {
        var rates = new NumberOption("--rates", "N,...", "Commands a second to offer.", "1000,10000,100000,300000");
        var seconds = new NumberOption("--seconds", "N", "How long each run lasts.", "3");
        var symbols = new NumberOption("--symbols", "N", "How many symbols to trade, from BENCH-0 on.", "16");
        var connection = new ConnectionOptions(defaultAccount: "bench");
        var command = new Command("bench", "Measure throughput and latency; without --to, of a host in this process.")
        {
            rates, seconds, symbols,
        };
        connection.AddTo(command);
        command.SetAction(async (given, _) =>
        {
            var offers = rates.List(given, 1, 100_000_000);
            var names = Enumerable.Range(0, symbols.Number(given, 1, 100_000)).Select(n => $"BENCH-{n}").ToArray();
            var duration = TimeSpan.FromSeconds(seconds.Number(given, 1, 1000));
            var options = connection.Options(given, cancelOnDisconnect: true);
            Task RunAsync(string address) => new BenchSeries(address, options, names, duration).RunAsync(offers);

            await (given.GetValue(connection.To) is { } to ? RunAsync(to) : WithOwnHostAsync(RunAsync));
        });
        return command;
    }

    private static async Task WithOwnHostAsync(Func<string, Task> run)
    {
        var config = Configuration.BuiltIn;
        Logging.Start(config);
        using var port = TcpPort.Listen(new IPEndPoint(IPAddress.Loopback, 0));
        await using var exchange = await Exchange.StartAsync(LocalExchange.CreateSystem(config));
        await using var gateway = new RemoteGateway(
            new(port, null, exchange.Parts.Settings.MaxConnections), exchange.Access);
        await run($"{port.LocalEndPoint}");
    }
}
