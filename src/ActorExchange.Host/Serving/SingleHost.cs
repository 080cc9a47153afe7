using ActorExchange.Actors;
using ActorExchange.Actors.Access;
using ActorExchange.Host.Startup;

namespace ActorExchange.Host.Serving;

/// <summary>
/// The one pipeline of a host that stands alone, with its storage and the course's socket if it has them.
/// </summary>
internal sealed class SingleHost : IBackend
{
    private CourseSocket? socket;
    private Storage? storage;
    private Exchange exchange = null!;

    public ExchangeAccess Access => exchange.Access;

    public string Description => storage is null
        ? "Running in memory: orders and trades are gone when the host stops"
        : $"Running durably: the journal is in {storage.Name}";

    public async Task StartAsync(BackendStart start)
    {
        var (options, files, settings, system, measure, _) = start;
        var parts = measure(new ExchangeParts(settings));
        if (options.SocketPath is { } path)
            parts = (socket = new CourseSocket(path)).AddTo(parts);
        storage = options.IsInMemory ? null : await Storage.OpenAsync(files);
        exchange = await Exchange.StartAsync(await system, parts with { Journal = storage?.Journal });
    }

    public Task ServeAsync(StopSignals signals, IEnumerable<Task> gateways)
    {
        var serving = socket?.ServeAsync(exchange, signals.Token) ?? signals.Requested;
        Task?[] endings = [serving, socket?.Writing, storage?.Held, .. gateways];
        return exchange.WatchAsync(Task.WhenAny(endings.OfType<Task>()).Unwrap());
    }

    public async Task FinishAsync()
    {
        if (storage is not null)
            await exchange.WatchAsync(storage.Journal.FinishAsync(exchange.CaptureAsync));
        await exchange.DisposeAsync();
        await (socket?.FinishAsync() ?? Task.CompletedTask);
    }

    public async ValueTask DisposeAsync()
    {
        await (exchange?.DisposeAsync() ?? default);
        await (storage?.DisposeAsync() ?? default);
        socket?.Dispose();
    }
}
