using Serilog;

namespace ActorExchange.Persistence;

/// <summary>Where a store is, and how it is used. It is no record, so that it cannot print its password.</summary>
internal sealed class StoreOptions
{
    /// <summary>The folder of the SQLite files.</summary>
    public required string Directory { get; init; }

    /// <summary>A connection string. With one, the data is in PostgreSQL instead.</summary>
    public string? Postgres { get; init; }

    /// <summary>Fixed by the first write.</summary>
    public int Partitions { get; init; } = 1;

    /// <summary>Takes no lock and writes nothing, so it works beside a running host.</summary>
    public bool IsReadOnly { get; init; }

    /// <summary>Lets the cluster's other nodes have it open too.</summary>
    public bool IsShared { get; init; }

    public TimeSpan WriteTimeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>SQLite keeps a snapshot as one value, and refuses those of a gigabyte.</summary>
    public int MaxSnapshotBytes { get; init; } = 900_000_000;

    /// <summary>PostgreSQL keeps it in pieces, since <c>pg_dump</c> fails on a value of half a gigabyte.</summary>
    public int SnapshotPieceBytes { get; init; } = 64 << 20;

    public ILogger Log { get; init; } = Serilog.Core.Logger.None;
}
