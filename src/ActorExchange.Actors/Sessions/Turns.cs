using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Whose packet goes next. Sessions take turns, but one that sends what it cannot pay for, or is over its rate, gives
/// way to the others for as long as they keep the exchange busy.
/// </summary>
internal sealed class Turns
{
    // All three are counted in others' commands. A wait sends part of a batch round the instruments by itself.
    public const int CostOfRejection = 8, CostOfWait = 64;
    private const int MaxDebt = 1_000_000;

    private readonly Queue<Session> ready = new();
    private readonly PriorityQueue<Session, long> givingWay = new();
    private long sent, finished;

    public void Add(Session session) => ready.Enqueue(session);

    public void CountSent(int commands) => sent += commands;

    public void CountFinished(int commands) => finished += commands;

    public void Charge(Session session, int cost) =>
        session.GivesWayUntil = Math.Min(Math.Max(session.GivesWayUntil, sent) + cost, sent + MaxDebt);

    /// <summary>Whether <see cref="Take"/> has a session to give.</summary>
    public bool HasNext()
    {
        while (ready.TryPeek(out var first) && first.GivesWayUntil > sent)
            givingWay.Enqueue(ready.Dequeue(), first.GivesWayUntil);
        return ready.Count > 0 || IsOneDue || (givingWay.Count > 0 && sent - finished < SessionLimits.PacketCommands);
    }

    public Session Take() => IsOneDue || ready.Count == 0 ? givingWay.Dequeue() : ready.Dequeue();

    private bool IsOneDue => givingWay.TryPeek(out _, out var until) && until <= sent;
}
