using ActorExchange.Protocol;

namespace ActorExchange.Actors.Funds;

/// <summary>How much there is of one asset.</summary>
internal sealed class Supply(Asset asset)
{
    public Asset Asset => asset;

    /// <summary>Deposits less withdrawals.</summary>
    public long Deposited { get; set; }

    /// <summary>The sum of every holding's <see cref="Holding.Exposure"/>.</summary>
    public long Exposure { get; set; }

    /// <summary>Whether it has ever had a deposit or a credit.</summary>
    public bool IsUsed { get; set; }

    /// <summary>No balance can pass the two together, so while they stay within bounds no sum overflows.</summary>
    public long Room => Asset.MaxUnits - Deposited - Exposure;

    /// <summary>What was borrowed can be sold on and withdrawn, which makes room but leaves the debt.</summary>
    public long RoomForCredit => Math.Min(Room, Asset.MaxUnits - Exposure);
}
