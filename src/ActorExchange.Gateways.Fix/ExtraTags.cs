using System.Collections.Frozen;
using QuickFix.DataDictionary;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix;

/// <summary>Tags that the gateway has no use for: those that it passes over, and those that it refuses.</summary>
internal static class ExtraTags
{
    private const int LastOfFix44 = 956;

    /// <summary>The user-defined tag that several exchanges had for SelfMatchPreventionID before FIX did.</summary>
    private const int UserSelfMatchId = 7928;
    private const int SelfMatchId = 2362, SelfMatchInstruction = 2964;
    private const int ExposureDuration = 1629, AuctionType = 1803;

    private static readonly FrozenSet<int> SelfMatch = [SelfMatchId, SelfMatchInstruction, UserSelfMatchId];

    // Each follows the tag of its length, but for Signature.
    private static readonly FrozenSet<int> Data =
    [
        Tags.Signature, Tags.SecureData, Tags.RawData, Tags.XmlData, Tags.EncodedIssuer, Tags.EncodedSecurityDesc,
        Tags.EncodedListExecInst, Tags.EncodedText, Tags.EncodedSubject, Tags.EncodedHeadline, Tags.EncodedAllocText,
        Tags.EncodedUnderlyingIssuer, Tags.EncodedUnderlyingSecurityDesc, Tags.EncodedListStatusText,
        Tags.EncodedLegIssuer, Tags.EncodedLegSecurityDesc, Tags.SecurityXML, Tags.EncryptedPassword,
        Tags.EncryptedNewPassword,
    ];

    // Labels from other versions, and the hops of a hub, on which QuickFIX/n's validation fails.
    private static readonly FrozenSet<int> Labels =
    [
        Tags.Rule80A, Tags.ExecBroker, Tags.ClientID, Tags.CustomerOrFirm, Tags.ClearingFirm, Tags.ClearingAccount,
        .. Span(Tags.NoTrdRegTimestamps, Tags.TrdRegTimestampOrigin), .. Span(Tags.NoHops, Tags.HopRefID),
    ];

    private static readonly FrozenSet<int> Ignored =
        [.. Data, .. Data.Select(tag => LengthTagOf(tag)!.Value), .. Labels];

    // To ignore one of these would execute an order that its sender did not give.
    private static readonly FrozenSet<int> RefusedInOrders =
    [
        Tags.CashOrderQty, Tags.OrderPercent, Tags.EffectiveTime, Tags.MaxShow,
        Tags.DiscretionInst, Tags.DiscretionOffsetValue, Tags.TargetStrategy, Tags.OrderQty2, Tags.Price2, Tags.Spread,
        Tags.Yield,
        .. Span(Tags.NoStrategyParameters, Tags.StrategyParameterValue),
        .. Span(Tags.MaturityTime, Tags.MaxPriceLevels),
        .. Span(Tags.PegPriceType, Tags.TriggerTradingSessionSubID),
        .. Span(Tags.NoComplexEvents, Tags.ComplexEventEndTime),
        Tags.PriceProtectionScope, Tags.DisplayQty, Tags.StrikeMultiplier, Tags.StrikeValue, Tags.ExerciseStyle,
        Tags.CapPrice, Tags.FloorPrice, ExposureDuration, AuctionType, .. SelfMatch,
    ];

    // To ignore one of these would cancel more than was asked.
    private static readonly FrozenSet<int> RefusedInMassCancels =
        [Tags.SecurityGroup, Tags.MarketSegmentID, Tags.MarketID, Tags.NoTargetPartyIDs, Tags.UnderlyingSymbol];

    /// <summary>The tag that gives a data field's length, or null for any other field.</summary>
    public static int? LengthTagOf(int tag) =>
        !Data.Contains(tag) ? null : tag == Tags.Signature ? Tags.SignatureLength : tag - 1;

    /// <summary>Whether a tag is passed over wherever it is not refused.</summary>
    public static bool IsIgnored(int tag) => tag > LastOfFix44 || Ignored.Contains(tag);

    public static FrozenSet<int> RefusedIn(string type) => type switch
    {
        MsgType.ORDER_SINGLE or MsgType.ORDER_CANCEL_REPLACE_REQUEST => RefusedInOrders,
        MsgType.ORDER_MASS_CANCEL_REQUEST => RefusedInMassCancels,
        _ => [],
    };

    /// <summary>Why a request is refused for one of its tags, if it is.</summary>
    public static string? Objection(QuickFix.Message request, bool preventsSelfTrades = false)
    {
        var refused = RefusedIn(request.Header.GetString(Tags.MsgType));
        foreach (var (tag, _) in request)
        {
            if (!refused.Contains(tag) || (preventsSelfTrades && SelfMatch.Contains(tag)))
                continue;
            var advice = tag is Tags.MaxShow or Tags.DisplayQty ? "use MaxFloor (111)"
                : SelfMatch.Contains(tag) ? "leave it out, or have the host set self-trade-prevention for this session"
                : "leave it out";
            return $"tag {tag} is not supported: {advice}";
        }
        return null;
    }

    /// <summary>Lets the refused tags through validation, so that the request gets the answer that it awaits.</summary>
    public static void AddTo(DataDictionary dictionary)
    {
        foreach (var (type, message) in dictionary.Messages)
        {
            foreach (var tag in RefusedIn(type).Where(tag => tag > LastOfFix44))
            {
                var field = new DDField(tag, $"Tag{tag}", FrozenDictionary<string, string>.Empty, "STRING");
                message.Fields[tag] = dictionary.FieldsByTag[tag] = field;
            }
        }
    }

    private static IEnumerable<int> Span(int first, int last) => Enumerable.Range(first, last - first + 1);
}
