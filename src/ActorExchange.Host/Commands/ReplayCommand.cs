using System.CommandLine;
using ActorExchange.Grader.Checking;
using ActorExchange.Grader.Running;
using ActorExchange.Grader.Scripts;
using ActorExchange.Host.Startup;
using ActorExchange.Protocol.Text;
using ActorExchange.Replay;
using Akka.Actor;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange replay</c>: runs grader scripts and checks the output.</summary>
internal sealed class ReplayCommand
{
    private const int MaxTimeoutSeconds = 86_400;

    private readonly Argument<string[]> paths = new("SCRIPT_OR_DIR")
    {
        Description = "Scripts, folders of *.in files, or one file of plain commands for each client.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> engine = new("--engine")
    {
        Description = "Launch this engine program instead of the actors in this process.",
        HelpName = "PATH",
    };

    private readonly NumberOption repeat = new("--repeat", "N", "Run each script this many times.", "1");

    private readonly NumberOption timeout = new(
        "--timeout", "SECONDS", "Fail a run after this much silence.", $"{Runner.DefaultPatience.TotalSeconds}");

    private readonly Option<bool> anyCancel = new("--any-cancel") { Description = "Any client may cancel any order." };

    private readonly Option<bool> strict = new("--strict")
    {
        Description = "Require an --engine to keep cancels in the order sent too.",
    };

    private readonly Option<bool> quiet = new("--quiet") { Description = "Print only failures and the total." };
    private readonly ConnectionOptions connection = new(defaultAccount: "replay");

    public static Command Create() => new ReplayCommand().Build();

    private Command Build()
    {
        var command = new Command("replay", "Run grader scripts with concurrent clients, and check the output.")
        {
            paths, engine, repeat, timeout, anyCancel, strict, quiet,
        };
        connection.To.Description = "Use this running host instead of the actors in this process.";
        connection.AddTo(command);
        command.SetAction((given, _) => RunAsync(given));
        return command;
    }

    private async Task<int> RunAsync(ParseResult given)
    {
        var (program, host) = (given.GetValue(this.engine), given.GetValue(connection.To));
        if (program is not null && host is not null)
            throw new InputException("give --engine or --to, not both");

        var anyCancel = given.GetValue(this.anyCancel);
        var options = new CheckOptions
        {
            // On a host an order belongs to its account, and all the clients share one.
            AnyClientMayCancel = anyCancel || host is not null,
            CancelsInOrder = program is null || given.GetValue(strict),
        };
        var system = new Lazy<ActorSystem>(StartSystem);
        Task<IEngine> StartEngine(Script script) =>
            host is not null ? HostEngine.StartAsync(script, () => connection.ConnectAsync(given))
            : program is not null ? Task.FromResult<IEngine>(new ProgramEngine(program))
            : Task.FromResult<IEngine>(new InProcessEngine(system.Value, anyCancel));

        var runner = new Runner(options, TimeSpan.FromSeconds(timeout.Number(given, 1, MaxTimeoutSeconds)));
        var repeat = this.repeat.Number(given, 1, int.MaxValue);
        var replays = new ReplaySeries(runner, StartEngine, repeat, given.GetValue(quiet));
        return await replays.RunAsync(given.GetRequiredValue(paths), new ScriptParser(anyCancel));
    }

    private static ActorSystem StartSystem()
    {
        var config = Configuration.BuiltIn;
        Logging.Start(config);
        return LocalExchange.CreateSystem(config);
    }
}
