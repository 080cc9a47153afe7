namespace ActorExchange.Protocol.Packed;

/// <summary>The one rule for account names, at every entry point.</summary>
internal static class AccountName
{
    public const string Default = "default";
    public const int MaxLength = 64;
    public const string Rule = "an account name has 1 to 64 characters, and no spaces or control characters";

    public static bool IsValid(ReadOnlySpan<char> name)
    {
        foreach (var character in name)
        {
            if (char.IsWhiteSpace(character) || char.IsControl(character) || character == '\uFFFD')
                return false;
        }
        return name.Length is > 0 and <= MaxLength;
    }
}
