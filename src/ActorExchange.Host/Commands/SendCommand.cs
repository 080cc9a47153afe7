using System.CommandLine;
using ActorExchange.Client;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Text;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange send</c>: text commands to a running host.</summary>
internal static class SendCommand
{
    public static Command Create()
    {
        var file = CommandInput.FileArgument();
        var connection = new ConnectionOptions();
        var cancel = new Option<bool>("--cancel-on-disconnect")
        {
            Description = "Remove the orders that this command places when it ends or loses the host.",
        };
        var command = new Command("send", "Send text commands to a running host, and print the account's reports.")
        {
            file,
        };
        connection.AddTo(command);
        command.Add(cancel);
        command.SetAction(async (given, _) =>
        {
            using var input = new CommandInput(given.GetValue(file));
            await using var client = await connection.ConnectAsync(given, given.GetValue(cancel));
            await RunAsync(input, client);
            return input.ExitCode;
        });
        return command;
    }

    private static async Task RunAsync(CommandInput input, ExchangeClient client)
    {
        var output = new SessionReports(client, StandardOutput.Open());
        input.Prompt();

        // On a thread of its own, since reading blocks, and the session or the output may fail meanwhile.
        var sending = Task.Factory.StartNew(
            () => Send(input, client, output), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await await Task.WhenAny(sending, output.Completion);
        await client.DisposeAsync();
        await output.Completion;
    }

    private static void Send(CommandInput input, ExchangeClient client, SessionReports output)
    {
        while (input.TryRead(out var account, out var read))
        {
            if (read is not { } command)
                continue;
            if (command.Kind == CommandKind.BalanceQuery)
                PrintBalances(account.IsEmpty ? null : account.ToString(), input, output);
            else if (!account.IsEmpty && !account.SequenceEqual(client.Account))
                input.Refuse($"this session acts as '{client.Account}'; use --account to act as another");
            else if (command.Kind == CommandKind.Query)
                output.PrintOrdersAsync(command.Symbol).GetAwaiter().GetResult();
            else
                client.Session.PostAsync(command).AsTask().GetAwaiter().GetResult();
        }
        client.FlushAsync().GetAwaiter().GetResult();
    }

    private static void PrintBalances(string? account, CommandInput input, SessionReports output)
    {
        try
        {
            output.PrintBalancesAsync(account).GetAwaiter().GetResult();
        }
        catch (ExchangeException refusal) when (refusal.Error == ExchangeError.NotOperator)
        {
            input.Refuse(refusal.Message);
        }
    }
}
