using ActorExchange.Protocol.Binary;

namespace ActorExchange.Protocol.Operating;

/// <summary>The latest amendment of each account, asset and instrument. One actor adds, and any thread reads.</summary>
internal sealed class Amendments
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Amendment> accounts = [], assets = [], instruments = [];
    private readonly Dictionary<string, AccountAmendment> byKeyHash = [];

    // By rising version.
    private readonly List<Amendment> all = [];
    private long version, marketVersion;

    public event Action? Added;

    public long Version => Volatile.Read(ref version);

    /// <summary>The version of the last amendment that was not an account's.</summary>
    public long MarketVersion => Volatile.Read(ref marketVersion);

    public int AccountCount => accounts.Count;

    public int InstrumentCount => instruments.Count;

    public AccountAmendment? Account(string name) => Find(accounts, name) as AccountAmendment;

    public AccountAmendment? AccountWithKey(string hash) => Find(byKeyHash, hash);

    public InstrumentAmendment? Instrument(string symbol) => Find(instruments, symbol) as InstrumentAmendment;

    public IEnumerable<T> All<T>() => After(0, int.MaxValue).OfType<T>();

    /// <summary>The oldest of those that are later than a version.</summary>
    public List<Amendment> After(long known, int most)
    {
        lock (gate)
        {
            var first = CountUpTo(known);
            return all.GetRange(first, Math.Min(most, all.Count - first));
        }
    }

    /// <summary>Passes over one that it has had already.</summary>
    public void Add(Amendment amendment)
    {
        lock (gate)
        {
            if (amendment.Version <= version)
                return;
            var named = amendment switch { AccountAmendment => accounts, AssetAmendment => assets, _ => instruments };
            if (named.Remove(amendment.Name, out var replaced))
                all.RemoveAt(CountUpTo(replaced.Version) - 1);
            if (replaced is AccountAmendment { Key: { } old })
                byKeyHash.Remove(old.Hash);
            if (amendment is AccountAmendment { Key.Hash: not "" and var hash } account)
                byKeyHash[hash] = account;
            all.Add(named[amendment.Name] = amendment);
            (version, marketVersion) = (amendment.Version, named == accounts ? marketVersion : amendment.Version);
        }
        Added?.Invoke();
    }

    public void Save(ByteWriter writer) => AmendmentCodec.WriteAll(writer, After(0, int.MaxValue));

    public void Load(ref ByteReader reader) => AmendmentCodec.ReadAll(ref reader).ForEach(Add);

    private T? Find<T>(Dictionary<string, T> table, string key)
    {
        lock (gate)
            return table.GetValueOrDefault(key);
    }

    private int CountUpTo(long last)
    {
        var (low, high) = (0, all.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = all[middle].Version <= last ? (middle + 1, high) : (low, middle);
        }
        return low;
    }
}
