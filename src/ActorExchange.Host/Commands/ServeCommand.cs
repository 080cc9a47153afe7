using System.CommandLine;
using System.Net;
using ActorExchange.Host.Serving;
using ActorExchange.Host.Startup;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange serve</c>: the actor host.</summary>
internal static class ServeCommand
{
    public static Command Create()
    {
        var port = PortOption("--port", "The Akka.Remote port: 7770 by default, or 0 for any free one.");
        var fixPort = PortOption("--fix-port", "Also take FIX 4.4 sessions here; 0 for any free port.");
        var socket = new Option<string>("--socket")
        {
            Description = "Also take the course's protocol on this Unix socket, printing its lines.",
            HelpName = "PATH",
        };
        var config = Configuration.Option();
        var data = HostFiles.DataOption();
        var inMemory = new Option<bool>("--in-memory") { Description = "Keep no journal: all is gone when it stops." };
        var httpPort = PortOption("--http-port", "Also serve HTTP and the trading page here; 0 for any free port.");
        var demo = new Option<bool>("--demo") { Description = "Run in memory with simulated traders, and serve HTTP." };
        var playback = new Option<string>("--playback")
        {
            Description = "Run in memory with a real market's recorded orders, and serve HTTP.",
            HelpName = "FILE",
        };
        var playing = new PlaybackOptions();
        var cluster = new Option<bool>("--cluster") { Description = "Run as a node of the cluster in the settings." };
        var clusterPort = PortOption("--cluster-port", "Where the other nodes reach this one: 7790 by default.");
        var command = new Command("serve", "Run the exchange, and take clients over Akka.Remote.")
        {
            port, fixPort, socket, config, data, inMemory, httpPort, demo, playback, playing.Symbol, playing.Speed,
            cluster, clusterPort,
        };
        command.Validators.Add(given =>
        {
            if (given.GetResult(demo) is { Implicit: false } && given.GetResult(data) is not null)
                given.AddError("--demo runs in memory, so it takes no --data.");
            if (given.GetResult(clusterPort) is not null && given.GetResult(cluster) is not { Implicit: false })
                given.AddError("--cluster-port needs --cluster.");
            if (IsGiven(playback) && Array.Find<Option>([data, demo, cluster], IsGiven) is { } other)
                given.AddError($"--playback runs a market of its own in memory, so it takes no {other.Name}.");
            if (!IsGiven(playback) && Array.Find<Option>([playing.Symbol, playing.Speed], IsGiven) is { } stray)
                given.AddError($"{stray.Name} needs --playback.");

            bool IsGiven(Option option) => given.GetResult(option) is { Implicit: false };
        });
        command.SetAction(async (given, _) =>
        {
            using var recording = given.GetValue(playback) is { } path ? playing.Check(path, given) : null;
            if (recording?.CutOff is { } fault)
                throw fault;
            await Server.RunAsync(new ServeOptions
            {
                Port = given.GetValue(port),
                FixPort = given.GetValue(fixPort),
                SocketPath = given.GetValue(socket),
                ConfigPath = given.GetValue(config),
                DataPath = given.GetValue(data),
                IsInMemory = given.GetValue(inMemory) || given.GetValue(demo) || recording is not null,
                HttpPort = given.GetValue(httpPort),
                IsDemo = given.GetValue(demo),
                IsCluster = given.GetValue(cluster),
                ClusterPort = given.GetValue(clusterPort),
                Recording = recording,
                Speed = playing.SpeedOf(given),
            });
        });
        return command;
    }

    private static Option<int?> PortOption(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            if (ushort.TryParse(result.Tokens[0].Value, out var port))
                return port;
            result.AddError($"{name} takes a port from 0 to {IPEndPoint.MaxPort}.");
            return null;
        },
    };
}
