using ActorExchange.Actors.Rules;

namespace ActorExchange.Actors.Registry;

/// <summary>Where an open order is, and which session or connection sent it. The default is no order's.</summary>
internal readonly record struct Route(InstrumentNumber Instrument, int Slot, uint Origin)
{
    /// <summary>The slot of an order that a snapshot has named, and whose book is still to be loaded.</summary>
    public const int Unseated = -1;

    public bool Exists => Slot != 0;

    /// <summary>A snapshot keeps no slots. They depend on timing, and nothing may depend on them.</summary>
    public ulong Stored => ((ulong)Origin << 32) | (uint)(Instrument.Value + 1);

    public bool IsFrom(uint? origin) => origin is not { } own || own == Origin;

    public static Route FromStored(ulong bits) => new(new((int)bits - 1), Unseated, (uint)(bits >> 32));
}
