namespace ActorExchange.Actors.Rules;

/// <summary>Instruments are numbered from 0 in order of first use, and keep their numbers for good.</summary>
internal readonly record struct InstrumentNumber(int Value)
{
    public static InstrumentNumber None => new(-1);

    public bool IsNone => Value < 0;
}
