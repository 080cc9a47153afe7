using System.Globalization;
using System.Text;

namespace ActorExchange.Gateways.Fix.Transport;

/// <summary>
/// Cuts a stream into messages of any FIX version, each with the right BodyLength and CheckSum. QuickFIX/n's own parser
/// would buffer endless input without limit.
/// </summary>
internal sealed class FrameReader(Stream stream)
{
    public const int MaxBodyLength = 8192;

    private const int MaxGarbageBytes = 1 << 20;

    /// <summary>Room for BeginString and BodyLength.</summary>
    private const int MaxHeadLength = 32;
    private const int TrailerLength = 7;
    private const byte Soh = 1;

    private readonly byte[] buffer = new byte[2 * MaxBodyLength];
    private int start, end, garbageBytes;

    /// <summary>Whether a run of garbled input is read as one empty message, and is no error.</summary>
    public bool SkipsGarbage { get; set; }

    private static ReadOnlySpan<byte> Opening => "8=FIX"u8;

    /// <summary>The next message, or null at the end of the stream.</summary>
    /// <exception cref="InvalidDataException">The input is not FIX, or a message is too long.</exception>
    public async ValueTask<string?> ReadAsync(CancellationToken cancellation)
    {
        while (true)
        {
            var (length, isMessage) = Measure(buffer.AsSpan(start..end));
            start += length;
            if (isMessage)
            {
                garbageBytes = 0;
                return Encoding.Latin1.GetString(buffer, start - length, length);
            }
            if (length == 0)
            {
                if (!await FillAsync(cancellation))
                    return null;
                continue;
            }
            garbageBytes += length;
            if (!SkipsGarbage || garbageBytes > MaxGarbageBytes)
                throw new InvalidDataException("the input is not FIX, or has a wrong BodyLength or CheckSum");
            if (garbageBytes == length)
                return "";
        }
    }

    private static bool EndsInItsCheckSum(ReadOnlySpan<byte> message)
    {
        var sum = 0;
        foreach (var value in message[..^TrailerLength])
            sum += value;
        return message[^(TrailerLength + 1)..] is [Soh, (byte)'1', (byte)'0', (byte)'=', .. var digits, Soh]
            && int.TryParse(digits, NumberStyles.None, provider: null, out var stated) && stated == sum % 256;
    }

    private async ValueTask<bool> FillAsync(CancellationToken cancellation)
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        var count = await stream.ReadAsync(buffer.AsMemory(end), cancellation);
        end += count;
        return count > 0;
    }

    /// <summary>The length of the message or the garbage that comes first, or 0 if it takes more to tell.</summary>
    private (int Length, bool IsMessage) Measure(ReadOnlySpan<byte> bytes)
    {
        if (!bytes.StartsWith(Opening))
            return (Opening.StartsWith(bytes) ? 0 : 1, false);

        var head = bytes[..Math.Min(bytes.Length, MaxHeadLength)];
        var second = head.IndexOf(Soh) + 1;
        var secondLength = head[second..].IndexOf(Soh);
        if (secondLength < 0)
            return (head.Length < MaxHeadLength ? 0 : 1, false);
        if (head.Slice(second, secondLength) is not [(byte)'9', (byte)'=', .. var digits]
            || !long.TryParse(digits, NumberStyles.None, provider: null, out var bodyLength))
        {
            return (1, false);
        }

        var body = second + secondLength + 1;
        if (bodyLength > MaxBodyLength)
            return (MeasureOversized(bytes[body..]), false);

        // All that BodyLength claims goes with a garbled message, so that its data is never taken for another.
        var trailer = body + (int)bodyLength;
        return bytes.Length < trailer + TrailerLength ? (0, false)
            : EndsInItsCheckSum(bytes[..(trailer + TrailerLength)]) ? (trailer + TrailerLength, true)
            : (trailer, false);
    }

    // An early CheckSum shows that only the number is wrong. What is really too long would be so again if resent.
    private int MeasureOversized(ReadOnlySpan<byte> body) =>
        body[..Math.Min(body.Length, MaxBodyLength)].IndexOf("\u000110="u8) >= 0 ? 1
        : SkipsGarbage && body.Length < MaxBodyLength ? 0
        : throw new InvalidDataException($"BodyLength is not a number up to {MaxBodyLength}");
}
