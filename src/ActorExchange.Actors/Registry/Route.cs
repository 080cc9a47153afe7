namespace ActorExchange.Actors.Registry;

/// <summary>
/// Where an open order is, and which session or connection sent it, as one <see cref="IdMap"/> value.
/// </summary>
internal readonly record struct Route(ulong Bits)
{
    public Route(int instrument, uint origin)
        : this(((ulong)origin << 32) | (uint)(instrument + 1))
    {
    }

    public bool Exists => Bits != 0;

    public int Instrument => (int)Bits - 1;

    public uint Origin => (uint)(Bits >> 32);
}
