using ActorExchange.Actors.Durability;
using ActorExchange.Actors.History;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Sessions;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;

namespace ActorExchange.Actors;

/// <summary>What an exchange is put together from.</summary>
internal sealed record ExchangeParts(ExchangeSettings Settings)
{
    public IReadOnlyList<IReportSink> Sinks { get; init; } = [];

    /// <summary>False if all commands come through inlets and all reports leave through sinks.</summary>
    public bool HasSessions { get; init; } = true;

    /// <summary>Null keeps everything in memory.</summary>
    public IJournal? Journal { get; init; }

    /// <summary>Replays the journal and stops there: it writes nothing, and takes no new commands.</summary>
    public bool IsReadOnly { get; init; }

    /// <summary>For one that only replays: it keeps the reports that the hash of its state covers.</summary>
    public bool IsForHash { get; init; }

    /// <summary>For one that only replays: where what it would add to a history goes.</summary>
    public Backlog? Backlog { get; init; }

    public ReportLimits ReportLimits => new(Settings.CatchUpReports, Journal is not null || IsReadOnly, IsForHash);

    /// <summary>Which symbols are its own.</summary>
    public Partition Partition { get; init; } = Partition.Only;

    /// <summary>In a cluster, what the ledger's partition has amended, as far as this node has heard.</summary>
    public Amendments? Decided { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public Gauges Gauges { get; } = new();
}
