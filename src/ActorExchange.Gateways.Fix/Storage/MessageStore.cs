using QuickFix;
using QuickFix.Fields;
using QuickFix.Store;

namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>Sequence numbers and resends for QuickFIX/n, in the same transactions as the orders.</summary>
internal sealed class MessageStore(SessionFile file, Counters state, TimeProvider clock)
    : IMessageStore, IMessageStoreFactory
{
    /// <summary>Far more than a connection's buffers hold, so whatever was lost on the way can be sent again.</summary>
    public const int MaxKept = 100_000;

    public ulong NextSenderMsgSeqNum { get => state.NextOutgoing; set => state.NextOutgoing = value; }

    public ulong NextTargetMsgSeqNum { get => state.NextIncoming; set => state.NextIncoming = value; }

    public DateTime? CreationTime => state.ResetAt;

    public IMessageStore Create(SessionID sessionId) => this;

    public void IncrNextSenderMsgSeqNum() => state.NextOutgoing++;

    public void IncrNextTargetMsgSeqNum() => state.NextIncoming++;

    public void Get(ulong startSeqNum, ulong endSeqNum, List<string> messages) => messages.AddRange(file.Read<string>(
        "SELECT data FROM sent WHERE sequence BETWEEN $0 AND $1 ORDER BY sequence",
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
            file.Change("INSERT INTO sent (sequence, data) VALUES ($0, $1)", (long)msgSeqNum, SessionFile.Seal(msg));
        }
        return true;
    }

    public void ForgetOldest() =>
        file.Change("DELETE FROM sent WHERE number <= (SELECT max(number) FROM sent) - $0", MaxKept);

    public void Reset()
    {
        file.Change("DELETE FROM sent");
        (state.NextOutgoing, state.NextIncoming, state.ResetAt) = (1, 1, clock.GetUtcNow().UtcDateTime);
    }

    public void Refresh()
    {
        // Nobody else writes the file.
    }

    public void Dispose()
    {
        // The session owns the file.
    }
}
