using ActorExchange.Matching;

namespace ActorExchange.ChallengeAdapter;

internal enum ReportKind : byte
{
    Accepted = 0,
    Traded = 1,
    Cancelled = 2,
    Modified = 3,
    CancelRejected = 4,
    ModifyRejected = 5,
}

/// <summary>What the harness gets back, laid out as its C struct is.</summary>
internal readonly record struct Report(
    ReportKind Kind,
    Side Side,
    ulong Sequence,
    ulong Id,
    long Price = 0,
    uint Quantity = 0,
    ulong RestingId = 0,
    ulong IncomingId = 0,
    ulong Padding = 0);
