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
        Enqueue(session, packet, default);
    }

    public void Add(Session session, PackedCommand own) =>
        Enqueue(session, null, own with { Account = session.Account.Number, Origin = session.Number });

    /// <summary>Sends what is waiting, as far as batches are free.</summary>
    public void Pump()
    {
        while ((turns.Count > 0 || directives.Count > 0) && inlet.TryTake() is { } batch)
        {
            batch.Directives.AddRange(directives);
            directives.Clear();
            for (var queries = 0; queries < MaxQueries && HasRoom(batch) && turns.TryDequeue(out var session);)
            {
                queries += session.Waiting.Peek().Own.IsQuery ? 1 : 0;
                TakeTurn(session, batch);
            }
            inlet.Send(batch);
        }
    }

    private static bool HasRoom(Batch batch) => batch.Room >= SessionLimits.PacketCommands;

    private void Decode(Commands packet, Session session, Batch batch)
    {
        var reader = new ByteReader(packet.Bytes.Span);
        for (var left = packet.Count; left > 0; left--)
        {
            ref var command = ref batch.Commands.Add();
            CommandCodec.Read(ref reader, out command);
            if (!command.IsWellFormed)
                throw new InvalidDataException($"command type {(byte)command.Kind} is not one that a client may send");
            (command.Account, command.Origin) = (session.Account.Number, session.Number);
            if (command.Kind is CommandKind.Halt or CommandKind.Resume && session.Role != Role.Operator)
                command.Refusal = Reason.NotOperator;

            // An order comes to a partition other than its symbol's only because its id was claimed here first.
            if (command.Kind is CommandKind.Place or CommandKind.Halt or CommandKind.Resume
                && !partition.Holds(command.Symbol))
                command.Refusal = command.Kind == CommandKind.Place ? Reason.DuplicateId : Reason.Symbol;
        }
    }

    private void Enqueue(Session session, Commands? packet, in PackedCommand own)
    {
        if (session.Waiting.Count == 0)
            turns.Enqueue(session);
        session.Waiting.Enqueue((packet, own));
    }

    private void TakeTurn(Session session, Batch batch)
    {
        var (packet, own) = session.Waiting.Dequeue();
        var before = batch.Commands.Count;
        try
        {
            if (packet is null)
                batch.Commands.Add() = own;
            else
                Decode(packet, session, batch);
            if (session.Waiting.Count > 0)
                turns.Enqueue(session);
        }
        catch (InvalidDataException error)
        {
            // Nothing after a bad packet may run, or the session's commands would take effect with a hole in them.
            batch.Commands.Truncate(before);
            session.Waiting.Clear();
            session.IsClosing = false;
            refuse(session, error.Message);
        }
    }
}
