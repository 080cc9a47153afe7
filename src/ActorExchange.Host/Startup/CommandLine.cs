using System.CommandLine;
using System.CommandLine.Help;
using ActorExchange.Actors.Access;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Startup;

/// <summary>Runs a command, and turns each failure that is not a bug into one line and an exit code.</summary>
internal static class CommandLine
{
    public const int Failed = 1;
    public const int BadInput = 2;

    public static int Run(Command program, string[] arguments)
    {
        program.Add(new HelpOption());
        program.Add(new VersionOption());
        var parsed = program.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
            return Fail(BadInput, $"{parsed.Errors[^1].Message} See `{Usage(parsed.CommandResult.Command)} --help`.");
        var invocation = new InvocationConfiguration
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        return Run(() => parsed.InvokeAsync(invocation).GetAwaiter().GetResult());
    }

    /// <summary>Whether the parser would take this word for an argument, and not for an option.</summary>
    public static bool IsPlainArgument(string word) =>
        word.Split(':', '=')[0] is not ("" or ['-', ..] or "/h" or "/?");

    public static int Run(Func<int> command)
    {
        try
        {
            return command();
        }
        catch (Exception error)
            when (error is InputException or SettingsException
                or ExchangeException { Error: ExchangeError.InvalidChange })
        {
            return Fail(BadInput, error.Message);
        }
        catch (Exception error)
            when (error is ExchangeException or IOException or InvalidDataException or UnauthorizedAccessException)
        {
            return Fail(Failed, error.Message);
        }
        catch (Exception bug)
        {
            return Fail(Failed, $"stopped by an unexpected failure: {bug}");
        }
    }

    private static string Usage(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent
            ? $"{Usage(parent)} {command.Name}"
            : command.Name;

    private static int Fail(int code, string message)
    {
        Console.Error.WriteLine($"exchange: {message}");
        return code;
    }
}
