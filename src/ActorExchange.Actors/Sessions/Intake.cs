using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Fills batches from the sessions in turn, a packet from each, so that a flood delays only its sender.
/// </summary>
internal sealed class Intake(Inlet inlet, Partition partition, Action<Session, string> refuse)
{
    // In one batch. Each may add a whole book to its reports.
    private const int MaxQueries = 4;

    private readonly Queue<Session> turns = new();
    private readonly List<Directive> directives = [];

    public void Add(Directive directive) => directives.Add(directive);

    public void Add(Session session, Commands packet)
    {
        session.Unanswered += packet.Count;
        Enqueue(session, (packet, null, default));
    }

    public void Add(Session session, Query query) => Enqueue(session, (null, query, default));

    public void Add(Session session, CommandKind own) => Enqueue(session, (null, null, own));

    /// <summary>Sends what is waiting, as far as batches are free.</summary>
    public void Pump()
    {
        while ((turns.Count > 0 || directives.Count > 0) && inlet.TryTake() is { } batch)
        {
            batch.Directives.AddRange(directives);
            directives.Clear();
            for (var queries = 0; queries < MaxQueries && HasRoom(batch) && turns.TryDequeue(out var session);)
            {
                queries += session.Waiting.Peek().Query is not null ? 1 : 0;
                TakeTurn(session, batch);
            }
            inlet.Send(batch);
        }
    }

    private static bool HasRoom(CommandBatch batch) => batch.Room >= SessionLimits.PacketCommands;

    private void Decode(Commands packet, Session session, CommandBatch batch)
    {
        var reader = new ByteReader(packet.Bytes.Span);
        for (var left = packet.Count; left > 0; left--)
        {
            CommandCodec.Read(ref reader, out var command);
            if (!command.IsWellFormed)
                throw new InvalidDataException($"command type {(byte)command.Kind} is not one that a client may send");
            (command.Account, command.Origin) = (session.Account.Number, session.Number);
            if (command.Kind is CommandKind.Halt or CommandKind.Resume && session.Role != Role.Operator)
                command.Refusal = Reason.NotOperator;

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
            turns.Enqueue(session);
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
                turns.Enqueue(session);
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
