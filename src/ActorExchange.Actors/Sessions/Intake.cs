using ActorExchange.Actors.Access;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Fills batches from the sessions in turn, a packet from each, so that a flood delays only its sender.
/// </summary>
internal sealed class Intake(
    Inlet inlet, Partition partition, AccountDirectory accounts, Action<Session, string> refuse)
{
    // In one batch. Each may add a whole book to its reports.
    private const int MaxQueries = 4;

    private readonly Queue<PackedCommand> deposits = new();
    private readonly List<Directive> directives = [];

    public Turns Turns { get; } = new();

    public void Add(Directive directive) => directives.Add(directive);

    public void Add(Session session, Commands packet)
    {
        session.Unanswered += packet.Count;
        Enqueue(session, (packet, null, default));
    }

    public void Add(Session session, Query query) => Enqueue(session, (null, query, default));

    public void Add(Session session, CommandKind own) => Enqueue(session, (null, null, own));

    /// <summary>Adds a deposit that no session has sent. It goes ahead of every session's commands.</summary>
    public void Add(PackedCommand deposit) => deposits.Enqueue(deposit);

    /// <summary>Sends what is waiting, as far as batches are free.</summary>
    public void Pump()
    {
        while ((Turns.HasNext() || directives.Count + deposits.Count > 0) && inlet.TryTake() is { } batch)
        {
            batch.Directives.AddRange(directives);
            directives.Clear();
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
            inlet.Send(batch);
        }
    }

    public void OnFinished(CommandBatch batch) => Turns.CountFinished(batch.Home == inlet ? batch.Count : 0);

    private static bool HasRoom(CommandBatch batch) => batch.Room >= SessionLimits.PacketCommands;

    // Money for a mistyped name would be out of everyone's reach.
    private bool MayHold(string account) => account is not ""
        && (accounts.IsSandbox || account is Funding.FeeAccount || accounts.FindByName(account) is not null);

    private void Decode(Commands packet, Session session, CommandBatch batch)
    {
        var reader = new ByteReader(packet.Bytes.Span);
        for (var left = packet.Count; left > 0; left--)
        {
            CommandCodec.Read(ref reader, out var command);
            if (!command.IsWellFormed)
                throw new InvalidDataException($"command type {(byte)command.Kind} is not one that a client may send");
            (command.Account, command.Origin) = (session.Account.Number, session.Number);
            if (command.Kind.NeedsOperator() && session.Role != Role.Operator)
                command.Refusal = Reason.NotOperator;
            else if (command.Balance is { } balance && !MayHold(balance.Account))
                command.Refusal = Reason.Account;

            // An order comes to a partition other than its symbol's only because its id was claimed here first.
            if (command.Kind is CommandKind.Place or CommandKind.Halt or CommandKind.Resume
                && !partition.Holds(command.Symbol))
                command.Refusal = command.Kind == CommandKind.Place ? Reason.DuplicateId : Reason.Symbol;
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
