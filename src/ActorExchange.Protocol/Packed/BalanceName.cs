namespace ActorExchange.Protocol.Packed;

/// <summary>The balance that a deposit, a withdrawal or a credit is for. A malformed name is empty here.</summary>
internal sealed record BalanceName
{
    public BalanceName(ReadOnlySpan<char> account, ReadOnlySpan<char> asset) => (Account, Asset) =
        (AccountName.IsValid(account) ? account.ToString() : "", Protocol.Asset.IsName(asset) ? asset.ToString() : "");

    public string Account { get; }

    public string Asset { get; }
}
