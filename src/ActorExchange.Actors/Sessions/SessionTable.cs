using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Sessions;

/// <summary>The accounts and sessions. Only batches change it, so replaying the journal rebuilds it.</summary>
internal sealed class SessionTable
{
    /// <summary>The name of the socket protocol's id space. It has a space, so that nobody can log in as it.</summary>
    public const string SocketAccountName = "socket clients";

    private readonly List<Account> accounts = [new Account(0, SocketAccountName)];
    private readonly Dictionary<string, Account> accountsByName = [];
    private readonly Dictionary<long, Session> byId = [];
    private readonly Dictionary<uint, Session> byNumber = [];
    private uint lastNumber;

    public IReadOnlyCollection<Session> Sessions => byId.Values;

    public int AccountCount => accountsByName.Count;

    public IEnumerable<string> AccountNames => accountsByName.Keys;

    public Account this[int account] => accounts[account];

    public bool HasAccount(string name) => accountsByName.ContainsKey(name);

    public Account? FindAccount(string name) => accountsByName.GetValueOrDefault(name);

    public Session? FindById(long id) => byId.GetValueOrDefault(id);

    public Session ByNumber(uint number) => byNumber[number];

    public Session Open(SessionOpened opened) =>
        Add(new Session(opened.Id, ++lastNumber, AccountNamed(opened.Account), opened.CancelOnDisconnect));

    public void Close(Session session)
    {
        byId.Remove(session.Id);
        byNumber.Remove(session.Number);
    }

    public void Save(ByteWriter writer, int keptReports)
    {
        writer.Signed(accounts.Count - 1);
        foreach (var account in accounts.Skip(1))
        {
            writer.Text(account.Name);
            account.Log.Save(writer, keptReports);
        }
        writer.Unsigned(lastNumber);
        writer.Signed(byId.Count);
        foreach (var session in byId.Values.OrderBy(session => session.Number))
        {
            writer.Fixed(session.Id);
            writer.Unsigned(session.Number);
            writer.Signed(session.Account.Number);
            writer.Flag(session.CancelOnDisconnect);
            writer.Signed(session.Answered);
        }
    }

    public void Load(ref ByteReader reader)
    {
        for (var left = reader.Count(); left > 0; left--)
            AccountNamed(reader.Text()).Log.Load(reader.Signed(), reader.Count(), ref reader);
        lastNumber = (uint)reader.Unsigned();
        for (var left = reader.Count(); left > 0; left--)
        {
            Add(new Session(reader.Fixed(), (uint)reader.Unsigned(), accounts[reader.Count()], reader.Flag())
            {
                Answered = reader.Signed(),
            });
        }
    }

    private Account AccountNamed(string name)
    {
        if (!accountsByName.TryGetValue(name, out var account))
            accounts.Add(account = accountsByName[name] = new Account(accounts.Count, name));
        return account;
    }

    private Session Add(Session session) => byId[session.Id] = byNumber[session.Number] = session;
}
