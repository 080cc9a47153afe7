using System.Text;
using ActorExchange.Gateways.Sockets;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange status</c>: a cluster as one of its nodes sees it.</summary>
internal static class StatusCommand
{
    public static Command Create()
    {
        var connection = new ConnectionOptions();
        var command = new Command("status", "Show a cluster's members, and where each partition is.");
        connection.AddTo(command);
        command.SetAction(async (given, _) =>
        {
            await using var client = await connection.ConnectAsync(given);
            using var output = StandardOutput.Open();
            output.Write(Encoding.UTF8.GetBytes(await client.Session.StatusAsync()));
        });
        return command;
    }
}
