using System.Text;
using ActorExchange.Gateways.Fix.Transport;
using ActorExchange.Protocol.Text;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>What a counterparty that speaks another version of FIX is told.</summary>
internal static class OtherVersion
{
    public static string Objection(Frame frame) =>
        $"Incorrect BeginString: this exchange speaks {PlainMessages.Version}, not {LineReader.Quote(frame.Version)}";

    /// <summary>
    /// Answers a first message. It is in the sender's version and has the sender's CompIDs, or its engine would drop it
    /// unread. No session is involved, so it shows a stranger nothing about them.
    /// </summary>
    public static byte[] Logout(Frame first)
    {
        var logout = FixFields.NewMessage(MsgType.LOGOUT).With(Tags.Text, Objection(first));
        logout.Header
            .With(Tags.BeginString, first.Version)
            .With(Tags.SenderCompID, first[Tags.TargetCompID])
            .With(Tags.TargetCompID, first[Tags.SenderCompID])
            .With(Tags.MsgSeqNum, 1)
            .With(Tags.SendingTime, DateTimeOffset.UtcNow, "yyyyMMdd-HH:mm:ss");
        return Encoding.Latin1.GetBytes(logout.ConstructString());
    }
}
