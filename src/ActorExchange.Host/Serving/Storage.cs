using System.Runtime.InteropServices;
using ActorExchange.Persistence;

namespace ActorExchange.Host.Serving;

/// <summary>The store of a durable host, with its one partition.</summary>
internal sealed class Storage(Store store) : IAsyncDisposable
{
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    // By default SIGXFSZ ends the process without a word. Ignored, it fails the write, which names its cause.
    private readonly PosixSignalRegistration? sizeLimit = OperatingSystem.IsWindows()
        ? null
        : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

    public SqlJournal Journal { get; } = store.Journal();

    public string Name => store.Name;

    /// <inheritdoc cref="Store.Held"/>
    public Task Held => store.Held;

    public static async Task<Storage> OpenAsync(HostFiles files) =>
        new(await Store.OpenAsync(files.StoreOptions(isReadOnly: false)));

    public async ValueTask DisposeAsync()
    {
        await store.DisposeAsync();
        sizeLimit?.Dispose();
    }
}
