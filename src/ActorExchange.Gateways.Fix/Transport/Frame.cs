using System.Globalization;
using System.Text;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Transport;

/// <summary>
/// A received message, cut into its fields. QuickFIX/n's parser would cut a data field at a separator inside it.
/// </summary>
internal sealed class Frame
{
    /// <summary>Stands for a field that cannot be read, and is no tag of FIX.</summary>
    private const int Unreadable = 0;

    private readonly List<(int Tag, Range Value)> fields = [];
    private readonly string text;
    private bool hasUnreadable;

    private Frame(string text) => this.text = text;

    public string Version => text[fields[0].Value];

    public string Type => text[fields[2].Value];

    public ulong? Number =>
        ulong.TryParse(this[Tags.MsgSeqNum], NumberStyles.None, provider: null, out var number) ? number : null;

    public string? this[int tag] =>
        fields.FindIndex(field => field.Tag == tag) is >= 0 and var index ? text[fields[index].Value] : null;

    /// <summary>Reads what a <see cref="FrameReader"/> gave, or is null if that is garbled.</summary>
    public static Frame? Parse(string text)
    {
        var frame = new Frame(text);
        for (var position = 0; position < text.Length;)
            position = frame.ReadField(position) + 1;
        if (frame.fields is not [_, _, (Tags.MsgType, _), ..] || frame.Type.Length == 0)
            return null;
        if (frame.Number is null && frame[Tags.MsgSeqNum] is not null)
            return null;

        // One that is no better when resent goes on to be rejected, or its gap would never close.
        return frame.hasUnreadable && frame[Tags.PossDupFlag] != "Y" ? null : frame;
    }

    /// <summary>The message without its ignored fields. BodyLength and CheckSum stay as they were.</summary>
    public string WithoutIgnoredFields()
    {
        var (kept, type) = (new StringBuilder(text.Length), Type);
        HashSet<int>? refused = null;
        foreach (var (tag, value) in fields)
        {
            // A refused tag is kept once, since the group that repeats it is not in the dictionary.
            if (!ExtraTags.IsIgnored(tag) || (ExtraTags.RefusedIn(type).Contains(tag) && (refused ??= []).Add(tag)))
                kept.Append(tag).Append('=').Append(text.AsSpan(value)).Append(Message.SOH);
        }
        return kept.ToString();
    }

    /// <summary>Returns where the field's separator is.</summary>
    private int ReadField(int start)
    {
        var end = text.IndexOf(Message.SOH, start);
        var equals = text.IndexOf('=', start, end - start);
        if (equals < 0 || !int.TryParse(text.AsSpan(start..equals), NumberStyles.AllowLeadingSign, null, out var tag))
        {
            fields.Add((Unreadable, start..end));
            hasUnreadable = true;
            return end;
        }
        if (ExtraTags.LengthTagOf(tag) is { } lengthTag && DataEnd(lengthTag, equals + 1) is { } stated)
            end = stated;
        fields.Add((tag, (equals + 1)..end));
        return end;
    }

    // Null if the length is missing or wrong, and then the data ends as any other field does.
    private int? DataEnd(int lengthTag, int start) =>
        fields.FindLastIndex(field => field.Tag == lengthTag) is >= 0 and var index
        && int.TryParse(text.AsSpan(fields[index].Value), NumberStyles.None, provider: null, out var length)
        && length < text.Length - start - 1 && text[start + length] == Message.SOH
            ? start + length
            : null;
}
