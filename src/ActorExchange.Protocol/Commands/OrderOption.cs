using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol;

internal delegate void TurnOn(ref PackedCommand order);

internal delegate void SetValue<T>(ref PackedCommand order, T value);

/// <summary>A row of <see cref="OrderOptions"/>. Its type is the kind of value that the option takes.</summary>
/// <param name="Name">Its word in the text form, and its header in a spreadsheet.</param>
internal abstract record OrderOption(string Name)
{
    /// <summary>Its field in JSON. Null if it is only another way to give a value of some other option.</summary>
    public required string? JsonName { get; init; }

    /// <summary>More headers for its column, in letters only, with spaces between them.</summary>
    public required string Headers { get; init; }

    /// <summary>What an error calls its value.</summary>
    public string Noun { get; init; } = Name;

    /// <summary>False if the text form gives its values by other options' words.</summary>
    public bool IsInText { get; init; } = true;
}

/// <summary>On or off: a bare word in the text form, and true or false in JSON.</summary>
internal sealed record SwitchOption(string Name, TurnOn TurnOn) : OrderOption(Name)
{
    public bool IsOn(PackedCommand order)
    {
        var turnedOn = order;
        TurnOn(ref turnedOn);
        return turnedOn.Equals(order);
    }
}

/// <summary>An exact decimal.</summary>
internal sealed record NumberOption(string Name, Func<PackedCommand, Amount> Get, SetValue<Amount> Set)
    : OrderOption(Name);

/// <summary>A time, which is set in UTC ticks.</summary>
internal sealed record TimeOption(string Name, Func<PackedCommand, long> Get, SetValue<long> Set) : OrderOption(Name);

/// <summary>One of a few words, each of which stands for a member of an enum.</summary>
internal sealed record ChoiceOption(
    string Name, (string Word, byte Value)[] Choices, Func<PackedCommand, byte> Get, SetValue<byte> Set)
        : OrderOption(Name);
