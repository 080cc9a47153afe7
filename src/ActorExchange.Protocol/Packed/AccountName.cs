using System.Text;

namespace ActorExchange.Protocol.Packed;

/// <summary>The one rule for account names, at every entry point.</summary>
internal static class AccountName
{
    public const string Default = "default";
    public const int MaxLength = 64;
    public const string Rule = "an account name has 1 to 64 characters, and no spaces or control characters";

    public static bool IsValid(ReadOnlySpan<char> name)
    {
        // Half a surrogate pair reads as the replacement character, and would be stored as one.
        foreach (var character in name.EnumerateRunes())
        {
            if (Rune.IsWhiteSpace(character) || Rune.IsControl(character) || character == Rune.ReplacementChar)
                return false;
        }
        return name.Length is > 0 and <= MaxLength;
    }
}
