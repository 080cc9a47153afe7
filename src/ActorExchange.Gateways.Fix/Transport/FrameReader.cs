using System.Globalization;
using System.Text;

namespace ActorExchange.Gateways.Fix.Transport;

/// <summary>
/// Cuts a stream into FIX 4.4 messages. QuickFIX/n's own parser would buffer endless input without limit.
/// </summary>
internal sealed class FrameReader(Stream stream)
{
    public const int MaxBodyLength = 8192;

    private const int MaxLengthDigits = 9;
    private const int TrailerLength = 7;
    private const byte Soh = 1;

    private readonly byte[] buffer = new byte[2 * MaxBodyLength];
    private int start, end;

    private static ReadOnlySpan<byte> Opening => "8=FIX.4.4\u00019="u8;

    /// <summary>The next message, or null at the end of the stream.</summary>
    /// <exception cref="InvalidDataException">The input is not FIX 4.4, or a message is too long.</exception>
    public async ValueTask<string?> ReadAsync(CancellationToken cancellation)
    {
        int length;
        while ((length = Measure(buffer.AsSpan(start..end))) == 0)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
            var count = await stream.ReadAsync(buffer.AsMemory(end), cancellation);
            if (count == 0)
                return null;
            end += count;
        }
        start += length;
        return Encoding.Latin1.GetString(buffer, start - length, length);
    }

    /// <summary>The length of the first message, or 0 if it is not all there yet.</summary>
    private static int Measure(ReadOnlySpan<byte> bytes)
    {
        if (!bytes.StartsWith(Opening))
            return Opening.StartsWith(bytes) ? 0 : throw new InvalidDataException("the input is not FIX 4.4");

        var digits = bytes[Opening.Length..].IndexOf(Soh);
        if (digits < 0 && bytes.Length <= Opening.Length + MaxLengthDigits)
            return 0;
        if (digits is < 0 or > MaxLengthDigits
            || !int.TryParse(bytes.Slice(Opening.Length, digits), NumberStyles.None, provider: null, out var body)
            || body > MaxBodyLength)
        {
            throw new InvalidDataException($"BodyLength is not a number up to {MaxBodyLength}");
        }

        var length = Opening.Length + digits + 1 + body + TrailerLength;
        return bytes.Length < length ? 0
            : bytes[(length - TrailerLength)..length] is [(byte)'1', (byte)'0', (byte)'=', _, _, _, Soh] ? length
            : throw new InvalidDataException("CheckSum is not where BodyLength says");
    }
}
