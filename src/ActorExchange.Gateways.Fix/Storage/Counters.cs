using System.Security.Cryptography;
using ActorExchange.Persistence;

namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>A session's counters. They are committed together with all that they count.</summary>
internal sealed record Counters
{
    /// <summary>Order ids start here, far above those that people choose, and still fit a signed number.</summary>
    public const long MinOrderId = 1L << 61;

    public required string Account { get; init; }

    public required string OwnCompId { get; init; }

    public required string TheirCompId { get; init; }

    /// <summary>
    /// Starts every ExecID, which keeps them apart from those of other sessions and of a deleted file.
    /// </summary>
    public string ExecIdPrefix { get; init; } = RandomNumberGenerator.GetHexString(12);

    public DateTime ResetAt { get; set; } = DateTime.UtcNow;

    public ulong NextOutgoing { get; set; } = 1;

    public ulong NextIncoming { get; set; } = 1;

    public long Executions { get; set; }

    public long Requests { get; set; }

    /// <summary>
    /// Ids count down, so that a client who takes the account's highest id plus one takes none of ours.
    /// </summary>
    public long NextOrderId { get; set; } = RandomOrderId();

    /// <summary>How far the account's reports have been applied, as a <see cref="Protocol.ReportPosition"/>.</summary>
    public string Position { get; set; } = "0";

    /// <summary>In a cluster, how the exchange knows the node that last ran the session.</summary>
    public Seat[]? Seats { get; set; }

    public static long RandomOrderId() => Random.Shared.NextInt64(2 * MinOrderId, long.MaxValue);

    /// <exception cref="StoreException">The data belongs to another session or account.</exception>
    public static Counters Load(SessionDatabase database, string ownCompId, Counterparty party)
    {
        var fresh = new Counters
        {
            Account = party.Identity.Account,
            OwnCompId = ownCompId,
            TheirCompId = party.CompId,
        };
        var state = database.Read<Counters>(Table.State, SessionDatabase.Everything).SingleOrDefault() ?? fresh;
        return state.Owner() == fresh.Owner()
            ? state
            : throw new StoreException(
                database.Name, $"belongs to {state.Owner()}, not to {fresh.Owner()}; {database.Remedy}");
    }

    public void Save(SessionDatabase database) => database.Put(Table.State, 1L, SessionDatabase.Seal(this));

    private string Owner() => $"{TheirCompId} at {OwnCompId} for account '{Account}'";
}
