using static ActorExchange.Protocol.ReportKind;

namespace ActorExchange.Protocol;

internal static class ReportKinds
{
    public static bool IsRejection(this ReportKind kind) =>
        kind is Rejected or CancelRejected or ModifyRejected or HaltRejected or ResumeRejected
            or DepositRejected or WithdrawalRejected or CreditRejected or AuctionRejected or UncrossRejected;

    public static bool HasRef(this ReportKind kind) => kind is >= Deposited and <= WithdrawalRejected;
}
