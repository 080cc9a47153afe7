using System.CommandLine;
using ActorExchange.Client;
using ActorExchange.Host.Text;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Commands.Operating;

/// <summary>The two shapes of an operator's command on a running host: a change, and a list.</summary>
internal static class OperatorCommand
{
    /// <summary>An option that has the name of a setting. The host checks its value, as it would a file's.</summary>
    public static Option<string> Setting(string name, string value, string description) =>
        new($"--{name}") { HelpName = value, Description = description };

    /// <param name="command">It gets the argument, the settings and the connection's options.</param>
    /// <param name="subject">The account, the asset or the symbol.</param>
    /// <param name="kind">The change.</param>
    /// <param name="outcome">What the subject then is, for the last line.</param>
    /// <param name="settings">The change's values.</param>
    public static Command Changing(
        this Command command, Argument<string> subject, ChangeKind kind, string outcome,
        params Option<string>[] settings)
    {
        var connection = new ConnectionOptions();
        command.Add(subject);
        Array.ForEach(settings, command.Add);
        connection.AddTo(command);
        command.SetAction(async (given, cancellation) =>
        {
            var name = given.GetRequiredValue(subject);
            var values = Change.ValuesOf([.. settings.Select(one => (one.Name[2..], (object?)given.GetValue(one)))]);
            if (values.Count == 0 && kind is ChangeKind.SetLimits or ChangeKind.ChangeInstrument)
                throw new InputException($"give at least one of {string.Join(", ", settings.Select(one => one.Name))}");
            await using var client = await connection.ConnectAsync(given);
            await client.Operator.ChangeAsync(kind, name, values, cancellation);
            await Console.Error.WriteLineAsync($"{LineReader.Quote(name)} {outcome}.");
        });
        return command;
    }

    public static Command Listing<T>(
        this Command command, Func<ExchangeClient, Task<IEnumerable<T>>> read,
        params (string, Func<T, object?>)[] columns)
    {
        var connection = new ConnectionOptions();
        connection.AddTo(command);
        command.SetAction(async (given, _) =>
        {
            await using var client = await connection.ConnectAsync(given);
            TableText.Print(await read(client), columns);
        });
        return command;
    }
}
