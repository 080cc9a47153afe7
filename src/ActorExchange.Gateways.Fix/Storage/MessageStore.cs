using QuickFix;
using QuickFix.Fields;
using QuickFix.Store;

namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>Sequence numbers and resends for QuickFIX/n, in the same transactions as the orders.</summary>
internal sealed class MessageStore(SessionDatabase database, Counters state, TimeProvider clock)
    : IMessageStore, IMessageStoreFactory
{
    /// <summary>Far more than a connection's buffers hold, so whatever was lost on the way can be sent again.</summary>
    public const int MaxKept = 100_000;

    private (long First, long Last) kept = database.Numbers(Table.Sent);

    public ulong NextSenderMsgSeqNum { get => state.NextOutgoing; set => state.NextOutgoing = value; }

    public ulong NextTargetMsgSeqNum { get => state.NextIncoming; set => state.NextIncoming = value; }

    public DateTime? CreationTime => state.ResetAt;

    public IMessageStore Create(SessionID sessionId) => this;

    public void IncrNextSenderMsgSeqNum() => state.NextOutgoing++;

    public void IncrNextTargetMsgSeqNum() => state.NextIncoming++;

    public void Get(ulong startSeqNum, ulong endSeqNum, List<string> messages) =>
        messages.AddRange(database.Read<string>(
            Table.Sent,
            "sequence BETWEEN $1 AND $2 ORDER BY sequence",
            long.CreateSaturating(startSeqNum),
            long.CreateSaturating(endSeqNum)));

    /// <summary>
    /// Keeps the answers about orders, and rejects. A resend fills the other gaps, so old prices never go out.
    /// </summary>
    public bool Set(ulong msgSeqNum, string msg)
    {
        if (Message.GetMsgType(msg) is MsgType.EXECUTION_REPORT or MsgType.ORDER_CANCEL_REJECT
            or MsgType.ORDER_MASS_CANCEL_REPORT or MsgType.BUSINESS_MESSAGE_REJECT or MsgType.REJECT)
        {
            database.Insert(Table.Sent, ++kept.Last, (long)msgSeqNum, SessionDatabase.Seal(msg));
        }
        return true;
    }

    public void ForgetOldest()
    {
        if (kept.Last - kept.First < MaxKept)
            return;
        database.Delete(Table.Sent, "number BETWEEN $1 AND $2", kept.First, kept.Last - MaxKept);
        kept.First = kept.Last - MaxKept + 1;
    }

    public void Reset()
    {
        database.Delete(Table.Sent, SessionDatabase.Everything);
        kept.First = kept.Last + 1;
        (state.NextOutgoing, state.NextIncoming, state.ResetAt) = (1, 1, clock.GetUtcNow().UtcDateTime);
    }

    public void Refresh()
    {
        // Nobody else writes while this host has the session.
    }

    public void Dispose()
    {
        // The session owns the database.
    }
}
