using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Chaos;

/// <summary>Logs a client in, over a network or a simulated one.</summary>
internal delegate Task<ExchangeClient> Connect(ExchangeClientOptions options);

/// <summary>A real client that keeps all that it sent and received, for the <see cref="Audit"/>.</summary>
internal class RecordedClient
{
    private readonly ExchangeClient client;

    public RecordedClient(ExchangeClient client)
    {
        this.client = client;
        Receiving = Task.Run(ReceiveAsync);
    }

    public string Account => client.Account;

    public List<PackedCommand> Sent { get; } = [];

    public List<Report> Received { get; } = [];

    /// <summary>Ends with the session, and fails if that does.</summary>
    public Task Receiving { get; }

    public Task<IReadOnlyList<Report>> SubmitAsync(PackedCommand command)
    {
        Sent.Add(command);
        return client.Session.SubmitAsync(command);
    }

    public async Task LogOutAsync()
    {
        await client.DisposeAsync();
        await Receiving;
    }

    private async Task ReceiveAsync()
    {
        await foreach (var report in client.ReadReportsAsync())
            Received.Add(report);
    }
}
