using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>The reports that come from no event in a book: rejections and confirmations.</summary>
internal static class Answers
{
    public static PackedReport To(in PackedCommand command, Reason rejection, long time) => new()
    {
        Kind = KindOf(command.Kind, rejection),
        Reason = rejection,
        Time = time,
        Account = command.Account,
        Id = command.Id,
        Symbol = command.Symbol,
        Side = command.Side,
        Balance = command.Balance,
        Quantity = command.Balance is null ? default : command.Quantity,
    };

    public static ReportKind KindOf(CommandKind command, Reason rejection) => (command, rejection) switch
    {
        (CommandKind.Place, _) => ReportKind.Rejected,
        (CommandKind.Cancel or CommandKind.CancelOwn, _) => ReportKind.CancelRejected,
        (CommandKind.Modify, _) => ReportKind.ModifyRejected,
        (CommandKind.CancelAll, _) => ReportKind.AllCancelled,
        (CommandKind.Halt, Reason.None) => ReportKind.Halted,
        (CommandKind.Halt, _) => ReportKind.HaltRejected,
        (CommandKind.Resume, Reason.None) => ReportKind.Resumed,
        (CommandKind.Resume, _) => ReportKind.ResumeRejected,
        (CommandKind.Auction, Reason.None) => ReportKind.AuctionStarted,
        (CommandKind.Auction, _) => ReportKind.AuctionRejected,
        (CommandKind.Uncross, Reason.None) => ReportKind.Uncrossed,
        (CommandKind.Uncross, _) => ReportKind.UncrossRejected,
        (CommandKind.Deposit, Reason.None) => ReportKind.Deposited,
        (CommandKind.Deposit, _) => ReportKind.DepositRejected,
        (CommandKind.Withdraw, Reason.None) => ReportKind.Withdrawn,
        (CommandKind.Withdraw, _) => ReportKind.WithdrawalRejected,
        (CommandKind.Credit, Reason.None) => ReportKind.CreditSet,
        (CommandKind.Credit, _) => ReportKind.CreditRejected,
        _ => throw new ArgumentException($"{command} has no answer", nameof(command)),
    };
}
