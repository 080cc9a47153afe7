using System.Globalization;
using ActorExchange.Protocol.Packed;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix;

/// <summary>
/// Reads and writes fields by tag. What a reader throws, QuickFIX/n turns into a Reject that names the tag.
/// </summary>
internal static class FixFields
{
    /// <summary>The longest id or other text that is kept and sent back.</summary>
    public const int MaxTextLength = 64;

    public static Message NewMessage(string type)
    {
        var message = new Message();
        message.Header.SetField(new MsgType(type));
        return message;
    }

    public static Message BusinessReject(Message request, int reason, string text) =>
        NewMessage(MsgType.BUSINESS_MESSAGE_REJECT)
            .Via(Route.BackTo(request))
            .With(Tags.RefSeqNum, request.Header.GetString(Tags.MsgSeqNum))
            .With(Tags.RefMsgType, request.Header.GetString(Tags.MsgType))
            .With(Tags.BusinessRejectReason, reason)
            .With(Tags.Text, text);

    public static string Format(decimal number) =>
        number.ToString("0.##################", CultureInfo.InvariantCulture);

    /// <summary>Addresses an answer. With no route it keeps the one that it has.</summary>
    public static Message Via(this Message answer, Route? route)
    {
        route?.Address(answer);
        return answer;
    }

    public static string? Optional(this FieldMap fields, int tag) =>
        fields.IsSetField(tag) ? fields.GetString(tag) : null;

    public static string Text(this FieldMap fields, int tag) =>
        fields.OptionalText(tag) ?? throw BadFieldException.Missing(tag);

    public static string? OptionalText(this FieldMap fields, int tag) =>
        fields.Optional(tag) is not { } text ? null
        : text.Length <= MaxTextLength ? text
        : throw BadFieldException.Wrong(tag, $"at most {MaxTextLength} characters");

    // Not the library's conversion, which rounds a long number onto a tick.
    public static decimal? Number(this FieldMap fields, int tag) =>
        fields.Optional(tag) is not { } text ? null
        : Amount.TryParse(text, out var amount) && amount != Amount.OutOfRange ? amount.ToDecimal()
        : throw BadFieldException.Wrong(tag, "a number of up to 18 digits");

    public static T With<T>(this T fields, int tag, string? text)
        where T : FieldMap
    {
        if (text is not null)
            fields.SetField(new StringField(tag, text));
        return fields;
    }

    public static T With<T>(this T fields, int tag, char? code)
        where T : FieldMap => fields.With(tag, code?.ToString());

    public static T With<T>(this T fields, int tag, int? number)
        where T : FieldMap => fields.With(tag, number?.ToString(CultureInfo.InvariantCulture));

    public static T With<T>(this T fields, int tag, decimal? number)
        where T : FieldMap => fields.With(tag, number is { } value ? Format(value) : null);

    public static T With<T>(this T fields, int tag, DateTimeOffset? time, string format = "yyyyMMdd-HH:mm:ss.fff")
        where T : FieldMap => fields.With(tag, time?.UtcDateTime.ToString(format, CultureInfo.InvariantCulture));
}
