using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Fills batches from the sessions in turn, a packet from each, so that a flood delays only its sender.
/// </summary>
internal sealed class Intake(
    Inlet inlet, Partition partition, Venue venue, SessionTable table, Restrictions restrictions,
    Action<Session, string> refuse)
{
    // In one batch. Each may add a whole book to its reports.
    private const int MaxQueries = 4;

    private readonly Gate gate = new(venue, partition, restrictions);
    private readonly Queue<PackedCommand> deposits = new();
    private readonly List<Directive> directives = [];

    // The operator's desk has one or the other under way.
    private Amendment? amendment;
    private Query? trial;

    public Turns Turns { get; } = new();

    public Restrictions Restrictions => restrictions;

    private bool HasOwnWork => directives.Count + deposits.Count > 0 || amendment is not null || trial is not null;

    public void Add(Directive directive) => directives.Add(directive);

    public void Add(Amendment next) => amendment = next;

    /// <summary>Adds the desk's own query, which belongs to no session.</summary>
    public void Add(Query own) => trial = own;

    public void Add(Session session, Commands packet)
    {
        session.Unanswered += packet.Count;
        Enqueue(session, (packet, null, default));
    }

    public void Add(Session session, Query query) => Enqueue(session, (null, query, default));

    public void Add(Session session, CommandKind own) => Enqueue(session, (null, null, own));

    /// <summary>Adds a deposit that no session has sent. It goes ahead of every session's commands.</summary>
    public void Add(PackedCommand deposit)
    {
        if (partition.HasLedger)
            deposits.Enqueue(deposit);
    }

    /// <summary>Sends what is waiting, as far as batches are free.</summary>
    public void Pump()
    {
        while ((Turns.HasNext() || HasOwnWork) && inlet.TryTake() is { } batch)
        {
            if (amendment is null)
                Fill(batch);
            else
                batch.Directives.Add(Enact(amendment));
            amendment = null;
            inlet.Send(batch);
        }
    }

    public void OnFinished(CommandBatch batch) => Turns.CountFinished(batch.Home == inlet ? batch.Count : 0);

    private static bool HasRoom(CommandBatch batch) => batch.Room >= SessionLimits.PacketCommands;

    // From here on, so that no order slips in behind the suspension that removes the others.
    private Amended Enact(Amendment next)
    {
        if (next is not AccountAmendment account)
            return Amended.In(partition, next);
        restrictions.Apply(account);
        return new Amended(next) { Account = table.FindAccount(account.Name)?.Number };
    }

    private void Fill(CommandBatch batch)
    {
        batch.Directives.AddRange(directives);
        directives.Clear();
        if (trial is not null)
            batch.Add(new Sender(Sender.SocketAccount, Origin: 0), trial);
        trial = null;
        while (batch.Room > 0 && deposits.TryDequeue(out var deposit))
            batch.Add(deposit);
        Turns.CountSent(batch.Count);
        for (var queries = 0; queries < MaxQueries && HasRoom(batch) && Turns.HasNext();)
        {
            var (session, before) = (Turns.Take(), batch.Count);
            queries += session.Waiting.Peek().Query is not null ? 1 : 0;
            TakeTurn(session, batch);
            Turns.CountSent(batch.Count - before);
        }
    }

    private void Decode(Commands packet, Session session, CommandBatch batch)
    {
        var reader = new ByteReader(packet.Bytes.Span);
        var restriction = restrictions.Of(session);
        if (packet.Check is { } check && check.Account != session.Account.Name)
            throw new InvalidDataException("its order ids were claimed for another account");
        for (var left = packet.Count; left > 0; left--)
        {
            if (restriction is null && CommandCodec.TryReadCancel(ref reader, out var id))
            {
                batch.AddCancel(CommandKind.Cancel, session.Sender, id);
                continue;
            }
            CommandCodec.Read(ref reader, out var command);
            if (!command.IsWellFormed)
                throw new InvalidDataException($"command type {(byte)command.Kind} is not one that a client may send");
            (command.Account, command.Origin) = (session.Account.Number, session.Number);
            if (restriction is not null || command.Kind.NeedsOperator() || partition.Count > 1)
                command.Refusal = gate.RefusalOf(command, session, restriction);
            if (packet.Check?.SpentElsewhere is [_, ..] spent && spent.Contains(packet.Count - left))
                command.Refusal = Reason.DuplicateId;
            batch.Add(command);
        }
    }

    private void Enqueue(Session session, (Commands?, Query?, CommandKind) turn)
    {
        if (session.Waiting.Count == 0)
            Turns.Add(session);
        session.Waiting.Enqueue(turn);
    }

    private void TakeTurn(Session session, CommandBatch batch)
    {
        var (packet, query, own) = session.Waiting.Dequeue();
        var before = batch.Count;
        try
        {
            if (packet is not null)
                Decode(packet, session, batch);
            else if (query is not null)
                batch.Add(session.Sender, query);
            else
                batch.Add(new PackedCommand { Kind = own, Account = session.Account.Number, Origin = session.Number });
            if (session.Waiting.Count > 0)
                Turns.Add(session);
        }
        catch (InvalidDataException error)
        {
            // Nothing after a bad packet may run, or the session's commands would take effect with a hole in them.
            batch.Truncate(before);
            session.Waiting.Clear();
            session.IsClosing = false;
            refuse(session, error.Message);
        }
    }
}
