using System.CommandLine;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Startup;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange engine</c>: the drop-in engine for the course's grader.</summary>
internal static class EngineCommand
{
    public static Command Create()
    {
        var socket = new Argument<string>("SOCKET") { Description = "The path of the Unix socket to listen on." };
        var twoTimes = new Option<bool>("--two-timestamps") { Description = "End lines as the 2022 edition does." };
        var anyoneCancels = new Option<bool>("--any-cancel") { Description = "Let any client cancel any order." };
        var config = Configuration.Option();
        var command = new Command("engine", "Run the CS3211 engine on a Unix socket, printing to standard output.")
        {
            socket, twoTimes, anyoneCancels, config,
        };
        command.SetAction(given => Run(
            given.GetRequiredValue(socket),
            given.GetValue(twoTimes),
            given.GetValue(anyoneCancels),
            given.GetValue(config)));
        return command;
    }

    public static int Run(string path, bool twoTimes = false, bool anyoneCancels = false, string? config = null)
    {
        // Akka would compile its regular expressions to code, which takes longer than all their uses.
        AppContext.SetSwitch("System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported", false);

        // The socket and the actors start side by side: the grader's patience runs from the launch.
        var starting = Task.Run(
            () => LocalExchange.StartAsync(config, new SocketLines(StandardOutput.Open(), twoTimes)));
        using var signals = new StopSignals();
        using var listener = SocketFile.Listen(path);
        var exchange = starting.GetAwaiter().GetResult();
        var serving = new SocketGateway(listener, exchange, anyoneCancels).RunAsync(signals.Token);
        exchange.WatchAsync(serving).GetAwaiter().GetResult();
        return 0;
    }
}
