using System.Diagnostics;
using ActorExchange.Gateways.Fix.Orders;
using ActorExchange.Gateways.Fix.Storage;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Sessions;

// The session's thread. A turn handles whatever is ready and commits it as one, and only then does anything leave, for
// the counterparty or the exchange. So a crash undoes a whole turn that nobody has heard of, or nothing.
internal sealed partial class FixSession
{
    private const int TurnSize = 1024;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private Counters? committed;
    private long committedAt;

    private void Run()
    {
        try
        {
            desk.Recover();
            desk.Disconnected();
            while (!isStopping)
            {
                wake.Reset();
                if (!TakeTurn())
                    wake.Wait(Tick);
            }
            connection.LogOut("the exchange is stopping");
            Commit();
        }
        finally
        {
            connection.Stop();
        }
    }

    /// <summary>Returns whether there may be more to do at once.</summary>
    private bool TakeTurn()
    {
        var (reports, messages) = (0, 0);
        for (; reports < TurnSize && link.TryTake() is var (report, answered); reports++)
            desk.Apply(report, answered);
        ResetIfDue();
        connection.Tend();
        while (messages < TurnSize && desk.HasRoom && connection.TryReceive())
            messages++;
        var hasMore = outbox.SendStored() | subscriptions.SendNews();

        var commands = link.HasCaughtUp() ? desk.TakeCommands() : [];
        Commit();
        commands.ForEach(link.Send);

        // After the commands, so that a snapshot shows the orders that were sent ahead of its request.
        subscriptions.StartNew();
        return hasMore || reports + messages > 0;
    }

    private void ResetIfDue()
    {
        if (Counterparty.DailyReset?.IsDue(state.ResetAt, settings.Clock.GetUtcNow()) != true)
            return;
        connection.LogOut("daily-reset: the day has ended, so log on again with MsgSeqNum 1");
        sent.Reset();
    }

    private void Commit()
    {
        // Reports of the account's other orders move only the position, which is not worth a write each time.
        var isDue = file.HasChanges || state != committed;
        if (isDue || Stopwatch.GetElapsedTime(committedAt) > 4 * Tick)
            state.Position = link.Position.ToString();
        if (isDue || state != committed)
        {
            state.Save(file);
            file.Commit();
            (committed, committedAt) = (state with { }, Stopwatch.GetTimestamp());
        }
        connection.Release();
    }

    private void Receive(Message message)
    {
        switch (message.Header.GetString(Tags.MsgType))
        {
            case MsgType.ORDER_SINGLE:
                desk.Place(message);
                break;
            case MsgType.ORDER_CANCEL_REQUEST:
                desk.Amend(message, RequestKind.Cancel);
                break;
            case MsgType.ORDER_CANCEL_REPLACE_REQUEST:
                desk.Amend(message, RequestKind.Replace);
                break;
            case MsgType.ORDER_STATUS_REQUEST:
                desk.TellStatus(message);
                break;
            case MsgType.ORDER_MASS_CANCEL_REQUEST:
                desk.CancelMany(message);
                break;
            case MsgType.ORDER_MASS_STATUS_REQUEST:
                desk.TellStatusOfMany(message);
                break;
            case MsgType.MARKET_DATA_REQUEST:
                subscriptions.RequestBooks(message);
                break;
            case MsgType.SECURITY_STATUS_REQUEST:
                subscriptions.RequestStatus(message);
                break;
            case MsgType.SECURITY_LIST_REQUEST:
                subscriptions.RequestList(message);
                break;
            case MsgType.BUSINESS_MESSAGE_REJECT:
                // To reject a reject could go on for ever.
                break;
            default:
                outbox.Send(FixFields.BusinessReject(
                    message,
                    BusinessRejectReason.UNKNOWN_MESSAGE_TYPE,
                    "Unsupported Message Type: this exchange takes D, F, G, H, q, AF, V, e and x"));
                break;
        }
    }

    private void Disconnected()
    {
        subscriptions.Clear();
        desk.Disconnected();
    }
}
