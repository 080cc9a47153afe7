using System.Net.Sockets;
using ActorExchange.Actors;
using ActorExchange.Gateways.Sockets;

namespace ActorExchange.Host.Serving;

/// <summary>The Unix socket of <c>serve --socket</c>, with its lines on standard output.</summary>
internal sealed class CourseSocket(string path) : IDisposable
{
    private readonly Socket listener = SocketFile.Listen(path);
    private readonly QueuedOutput output = new(StandardOutput.Open());

    /// <summary>Fails if the lines cannot be written.</summary>
    public Task Writing => output.Completion;

    public ExchangeParts AddTo(ExchangeParts parts) => parts with { Sinks = [.. parts.Sinks, new SocketLines(output)] };

    public Task ServeAsync(Exchange exchange, CancellationToken stop) =>
        new SocketGateway(listener, exchange, output: output).RunAsync(stop);

    public Task FinishAsync()
    {
        output.Complete();
        return output.Completion;
    }

    public void Dispose() => listener.Dispose();
}
