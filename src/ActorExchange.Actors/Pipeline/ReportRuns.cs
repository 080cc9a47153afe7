using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// Walks a batch's reports cause by cause: <see cref="Step.Nobody"/> first, then each command's index.
/// </summary>
internal ref struct ReportRuns(ReadOnlySpan<PackedReport> reports)
{
    private ReadOnlySpan<PackedReport> rest = reports;

    public ReadOnlySpan<PackedReport> Of(int cause)
    {
        var count = 0;
        while (count < rest.Length && rest[count].Cause == cause)
            count++;
        var run = rest[..count];
        rest = rest[count..];
        return run;
    }
}
