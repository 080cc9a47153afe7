using ActorExchange.Host.Playback.Survey;

namespace ActorExchange.Host.Serving;

/// <summary>What <c>serve</c> was given on the command line. Each overrides its setting.</summary>
internal sealed record ServeOptions
{
    public int? Port { get; init; }

    public int? FixPort { get; init; }

    public string? SocketPath { get; init; }

    public string? ConfigPath { get; init; }

    public string? DataPath { get; init; }

    public bool IsInMemory { get; init; }

    public bool IsCluster { get; init; }

    public int? ClusterPort { get; init; }

    public int? HttpPort { get; init; }

    public bool IsDemo { get; init; }

    public Recording? Recording { get; init; }

    public double Speed { get; init; } = 1;
}
