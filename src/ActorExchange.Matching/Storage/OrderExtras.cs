namespace ActorExchange.Matching.Storage;

/// <summary>What only icebergs and expiring orders need.</summary>
internal struct OrderExtras
{
    public long Hidden;
    public long? Show;
    public long? Until;
}
