namespace ActorExchange.Matching.Storage;

/// <summary>Slots number the items of a <see cref="Pool{T}"/> from 1, so that a zeroed link leads nowhere.</summary>
internal static class Slot
{
    public const int None = 0;
}
