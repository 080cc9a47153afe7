using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>The reports that come from no event in a book: rejections and confirmations.</summary>
internal static class Answers
{
    public static PackedReport To(in PackedCommand command, Reason rejection) => new()
    {
        Kind = (command.Kind, rejection) switch
        {
            (CommandKind.Place, _) => ReportKind.Rejected,
            (CommandKind.Cancel or CommandKind.CancelOwn, _) => ReportKind.CancelRejected,
            (CommandKind.Modify, _) => ReportKind.ModifyRejected,
            (CommandKind.CancelAll, _) => ReportKind.AllCancelled,
            (CommandKind.Halt, Reason.None) => ReportKind.Halted,
            (CommandKind.Halt, _) => ReportKind.HaltRejected,
            (CommandKind.Resume, Reason.None) => ReportKind.Resumed,
            (CommandKind.Resume, _) => ReportKind.ResumeRejected,
            _ => throw new ArgumentException($"{command.Kind} has no answer", nameof(command)),
        },
        Reason = rejection,
        Account = command.Account,
        Id = command.Id,
        Symbol = command.Symbol,
        Side = command.Side,
    };
}
