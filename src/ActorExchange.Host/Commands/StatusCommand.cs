using System.Text;
using ActorExchange.Gateways.Sockets;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange status</c>: a host, or a cluster as one of its nodes sees it.</summary>
internal static class StatusCommand
{
    public static Command Create()
    {
        var connection = new ConnectionOptions();
        var command = new Command("status", "Show how a host is doing, or a cluster's members and partitions.");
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
