using ActorExchange.Actors;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Settings;
using ActorExchange.Host.Startup;
using Akka.Actor;

namespace ActorExchange.Host.Serving;

/// <summary>What is behind the gateways of <c>serve</c>: one pipeline, or a node of a cluster.</summary>
internal interface IBackend : IAsyncDisposable
{
    ExchangeAccess Access { get; }

    /// <summary>A line for the banner.</summary>
    string Description { get; }

    /// <summary>Returns once it can trade. Disposing it closes what it has opened, also after a failure here.</summary>
    Task StartAsync(BackendStart start);

    /// <summary>Runs until a stop is asked for or a gateway ends, and throws the cause of any failure.</summary>
    Task ServeAsync(StopSignals signals, IEnumerable<Task> gateways);

    /// <summary>The orderly end, once the gateways have closed.</summary>
    Task FinishAsync();
}

internal sealed record BackendStart(
    ServeOptions Options,
    HostFiles Files,
    ExchangeSettings Settings,
    Task<ActorSystem> System,
    Func<ExchangeParts, ExchangeParts> Measure,
    StopSignals Signals);
