using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace ActorExchange.Tests.Playbacks;

/// <summary>Writes records as each format's publisher does. Prices are in ten-thousandths, as Nasdaq's are.</summary>
internal static class Recordings
{
    public const string DatabentoHeader = "ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,"
        + "channel_id,order_id,flags,ts_in_delta,sequence,symbol";

    /// <summary>From rows of "type id size price direction" with ';' between them, a millisecond apart.</summary>
    public static string Lobster(string rows) => string.Concat(
        rows.Split(';').Select((row, at) => $"{34_200 + (at / 1000m)},{row.Trim().Replace(' ', ',')}\n"));

    /// <summary>From rows of "action side price size id [flags] [symbol]", all at one time. '-' is no price.</summary>
    public static string Databento(string rows) => DatabentoHeader + "\n" + string.Concat(rows.Split(';').Select(row =>
    {
        const string Time = "2025-07-17T13:30:00.000000001Z";
        var cells = row.Trim().Split(' ');
        var (flags, symbol) = (cells.ElementAtOrDefault(5) ?? "128", cells.ElementAtOrDefault(6) ?? "ACME");
        return $"{Time},{Time},160,2,{(int)symbol[0]},{cells[0]},{cells[1]},{cells[2].TrimEnd('-')},{cells[3]},0,"
            + $"{cells[4]},{flags},0,0,{symbol}\n";
    }));

    /// <summary>From messages of a type and its fields, with ';' between them. "BETA:" names another stock.</summary>
    public static byte[] Itch(string messages) => [.. messages.Split(';').SelectMany(text =>
    {
        var (stock, rest) = text.Trim().Split(':') is [var name, var after] ? (name, after) : ("ACME", text.Trim());
        var words = rest.Split(' ');
        byte[] fields = words[0] switch
        {
            "S" => Letter(1),
            "R" => [.. Stock(), .. new byte[20]],
            "H" => [.. Stock(), .. Letter(1), .. new byte[5]],
            "A" => Order(),
            "F" => [.. Order(), .. "MPID"u8],
            "P" => [.. Order(), .. new byte[8]],
            "E" => [.. Field(1, 8), .. Field(2, 4), .. new byte[8]],
            "C" => [.. Field(1, 8), .. Field(2, 4), .. new byte[8], .. Letter(3), .. Field(4, 4)],
            "X" => [.. Field(1, 8), .. Field(2, 4)],
            "D" or "B" => Field(1, 8),
            "U" => [.. Field(1, 8), .. Field(2, 8), .. Field(3, 4), .. Field(4, 4)],
            "Q" => [.. Field(1, 8), .. Stock(), .. Field(2, 4), .. new byte[8], (byte)'O'],
            _ => new byte[7],
        };
        return (byte[])
        [
            .. Number(11 + fields.Length, 2), .. Letter(0), .. Number(words[0] == "S" ? 0 : stock[0], 2), 0xFF, 0xFF,
            .. Number(34_200_000_000_000, 6), .. fields,
        ];

        byte[] Order() => [.. Field(1, 8), .. Letter(2), .. Field(3, 4), .. Stock(), .. Field(4, 4)];
        byte[] Field(int word, int size) => Number(long.Parse(words[word], null), size);
        byte[] Letter(int word) => [(byte)words[word][0]];
        byte[] Stock() => Encoding.ASCII.GetBytes(stock.PadRight(8));
    })];

    public static byte[] Bytes(this string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Gzipped(this byte[] plain)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(plain);
        return packed.ToArray();
    }

    private static byte[] Number(long value, int size)
    {
        var bytes = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(bytes, value);
        return bytes[^size..];
    }
}
