using System.Globalization;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Protocol.Operating;

/// <summary>The numbers are sent, so they never change.</summary>
internal enum ChangeKind : byte
{
    AddAccount = 1,
    ReplaceKey = 2,
    RevokeKey = 3,
    Suspend = 4,
    Reinstate = 5,
    SetLimits = 6,

    AddAsset = 32,
    ListInstrument = 33,
    ChangeInstrument = 34,
    DelistInstrument = 35,
}

/// <summary>
/// What an operator asks of a running exchange. Asking twice does no more than asking once, so it is safe to repeat.
/// </summary>
/// <param name="Kind">What is to be done.</param>
/// <param name="Name">The account, the asset or the symbol.</param>
/// <param name="Values">Named and spelled as in a settings file, so that one reader checks both.</param>
internal sealed record Change(ChangeKind Kind, string Name, IReadOnlyDictionary<string, string> Values)
{
    /// <summary>The value of a limit that is taken away.</summary>
    public const string Off = "off";

    private const int MaxValues = 16, MaxCharacters = 256;

    /// <summary>Leaves out what is null.</summary>
    public static Dictionary<string, string> ValuesOf(params (string Key, object? Value)[] values) => values
        .Where(named => named.Value is not null)
        .ToDictionary(named => named.Key, named => Convert.ToString(named.Value, CultureInfo.InvariantCulture)!);

    public static Change Read(ref ByteReader reader)
    {
        var (kind, name, values) = ((ChangeKind)reader.Byte(), reader.Text(), new Dictionary<string, string>());
        for (var left = reader.Count(); left > 0; left--)
            values[reader.Text()] = reader.Text();
        return new Change(kind, name, values);
    }

    public void Write(ByteWriter writer)
    {
        writer.Byte((byte)Kind);
        writer.Text(Name);
        writer.Signed(Values.Count);
        foreach (var (key, value) in Values)
        {
            writer.Text(key);
            writer.Text(value);
        }
    }

    /// <summary>So that it fits one message, and so does any refusal that quotes it.</summary>
    public void EnsureSmall()
    {
        if (Values.Count > MaxValues || Values.Keys.Concat(Values.Values).Append(Name).Any(IsLong))
        {
            throw new ExchangeException(
                ExchangeError.InvalidChange,
                $"a change has at most {MaxValues} values, and each name or value at most {MaxCharacters} characters");
        }

        static bool IsLong(string text) => text.Length > MaxCharacters;
    }
}
