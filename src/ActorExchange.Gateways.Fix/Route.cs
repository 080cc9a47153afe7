using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix;

/// <summary>The header fields that take an answer back to the trader, desk or firm that asked.</summary>
/// <param name="Fields">The answer's fields, by tag.</param>
internal sealed record Route(Dictionary<int, string> Fields)
{
    private static readonly (int From, int To)[] Pairs =
    [
        (Tags.SenderSubID, Tags.TargetSubID),
        (Tags.SenderLocationID, Tags.TargetLocationID),
        (Tags.OnBehalfOfCompID, Tags.DeliverToCompID),
        (Tags.OnBehalfOfSubID, Tags.DeliverToSubID),
        (Tags.OnBehalfOfLocationID, Tags.DeliverToLocationID),
    ];

    private static readonly (int From, int To)[] BothWays = [.. Pairs, .. Pairs.Select(pair => (pair.To, pair.From))];

    /// <summary>Null if the request names nobody but the session's two ends.</summary>
    public static Route? BackTo(Message request)
    {
        Dictionary<int, string>? fields = null;
        foreach (var (from, to) in BothWays)
        {
            if (request.Header.OptionalText(from) is { Length: > 0 } value)
                (fields ??= [])[to] = value;
        }
        return fields is null ? null : new Route(fields);
    }

    /// <summary>Replaces any route that the answer had.</summary>
    public void Address(Message answer)
    {
        foreach (var (_, tag) in BothWays)
        {
            answer.Header.RemoveField(tag);
            answer.Header.With(tag, Fields.GetValueOrDefault(tag));
        }
    }
}
