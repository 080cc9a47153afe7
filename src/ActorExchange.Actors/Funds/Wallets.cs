using ActorExchange.Actors.Rules;

namespace ActorExchange.Actors.Funds;

/// <summary>Every account's wallet: by name for transfers, which may come before any login, and by number.</summary>
internal sealed class Wallets
{
    private readonly Dictionary<string, Wallet> byName = [];
    private readonly HashSet<Wallet> numbered = [];

    // The socket's clients have a wallet that no name finds, and so nothing is ever in it.
    private readonly List<Wallet> byNumber = [new("")];

    public Wallets() => Fees = Named(Funding.FeeAccount);

    public Wallet Fees { get; }

    public IEnumerable<Wallet> ByName => byName.Values.OrderBy(wallet => wallet.Name, StringComparer.Ordinal);

    public Wallet this[int number] => byNumber[number];

    public Wallet? Find(string name) => byName.GetValueOrDefault(name);

    public Wallet Named(string name) => Find(name) ?? (byName[name] = new Wallet(name));

    /// <summary>Accounts are numbered in the order of their first sessions, here as among the sessions.</summary>
    public void OnSession(string name)
    {
        if (Named(name) is var wallet && numbered.Add(wallet))
            byNumber.Add(wallet);
    }
}
