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

    public static async Task<int> RunAsync(Command program, string[] arguments)
    {
        program.Add(new HelpOption());
        program.Add(new VersionOption());
        var parsed = program.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
            return Fail(BadInput, $"{parsed.Errors[^1].Message} See `{Usage(parsed.CommandResult.Command)} --help`.");
        try
        {
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception error) when (error is InputException or SettingsException)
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
