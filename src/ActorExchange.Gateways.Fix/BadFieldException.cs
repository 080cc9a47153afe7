using QuickFix;
using QuickFix.FixValues;

namespace ActorExchange.Gateways.Fix;

/// <summary>Makes QuickFIX/n send a Reject that names a tag, and says what to change.</summary>
internal sealed class BadFieldException(int tag, SessionRejectReason reason, string advice)
    : TagException(tag, new SessionRejectReason(reason.Value, $"{reason.Description}: {advice}"))
{
    public static BadFieldException Missing(int tag) =>
        new(tag, SessionRejectReason.REQUIRED_TAG_MISSING, $"add tag {tag}");

    public static BadFieldException Wrong(int tag, string rule) =>
        new(tag, SessionRejectReason.VALUE_IS_INCORRECT, $"tag {tag} must be {rule}");
}
