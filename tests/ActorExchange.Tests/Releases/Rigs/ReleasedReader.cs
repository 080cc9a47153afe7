using System.Globalization;
using System.Text;

namespace ActorExchange.Tests.Releases;

/// <summary>
/// Reads the exchange's messages as a client of 0.1.0 does, skipping what it skips. It shares no code with the product
/// and must never follow it: a change that it cannot read breaks programs that are out there.
/// </summary>
internal sealed class ReleasedReader(byte[] bytes)
{
    private int at;

    private bool HasMore => at < bytes.Length;

    /// <summary>Adds what a message tells, but for times and sentences, to the recipient's lists.</summary>
    public void Read(string recipient, Heard heard)
    {
        switch (Byte())
        {
            case 1:
                ReadPacket(recipient, heard);
                break;
            case 5:
                heard.Add(recipient, $"to {Text()}: {List(() => $"{Signed()}/{Signed()} {Record().Report()}")}");
                break;
            case 6:
                heard.Add(recipient, $"depth bids {List(Level)} asks {List(Level)} halted {Byte()}");
                break;
            case 7:
                heard.Add(recipient, $"refusal {Byte()} {Sentence()}");
                break;
            case var tag:
                throw new InvalidDataException($"the release knows no message of type {tag}");
        }
    }

    /// <summary>Notes a client's query for instruments, whose rows have a form of their own.</summary>
    public void ReadRequest(string sender, Heard heard)
    {
        if (Byte() == 1 && Header(sender) is var (line, _) && Byte() == 4 && Unsigned() is var feed && Byte() == 132)
            heard.InstrumentFeeds.Add($"{line} feed {feed}");
    }

    private void ReadPacket(string recipient, Heard heard)
    {
        var (line, number) = Header(recipient);
        var tag = Byte();

        // A node's own answers repeat their request's number. Those of a session count up, or its client logs in again.
        if (tag is 64 or 65 or 66 || (tag == 67 && !line.EndsWith(" link 0", StringComparison.Ordinal)))
            heard.Count(line, number);
        switch (tag)
        {
            case 64:
                heard.Add(line, $"welcome as {Unsigned()}, {Signed()} accepted, reports after {Signed()}");
                break;
            case 65:
                var (sequence, count, reports) = (Signed(), Signed(), new ReleasedReader(Bytes()));
                for (; count > 0; count--)
                    heard.Add(line, $"report {sequence++}: {reports.Record().Report()}");
                break;
            case 66:
                ReadPage(line, heard);
                break;
            case 67:
                heard.Add(line, Heard.Heartbeat);
                break;
            case 68:
                heard.Add(line, "link broken");
                break;
            case 69:
                heard.Add(line, $"goodbye {Byte()} {Sentence()}");
                break;
            case 70:
                heard.Add(line, $"{Signed()} partitions");
                break;
            case 71:
                heard.Add($"{line} request {number}", $"ids are in {Convert.ToHexString(Bytes())}");
                break;
            case 72:
                heard.Add($"{line} request {number}", $"status {Sentence()}");
                break;
            default:
                throw new InvalidDataException($"the release knows no packet of type {tag}");
        }
    }

    private void ReadPage(string line, Heard heard)
    {
        var (list, kind, rows) = ($"{line} feed {Unsigned()}", Byte(), new ReleasedReader(Bytes()));
        while (rows.HasMore)
        {
            var row = heard.InstrumentFeeds.Contains(list) ? rows.Record().Instrument() : rows.Record().Report();
            heard.Add(list, $"{(kind == 2 ? "event" : "row")} {row}");
        }
        if (kind is not (0 or 2))
            heard.Add(list, kind == 1 ? "end of rows" : $"page of kind {kind}");
    }

    private (string Line, long Number) Header(string client)
    {
        // The partition: a client knows it from the session.
        Signed();
        return ($"{client} session {Convert.ToHexString(Raw(8))} link {Signed()}", Signed());
    }

    private string Report()
    {
        var flags = Byte();
        var report = $"flags {flags & 15} for {Unsigned()} kind {Byte()} reason {Byte()} {Time()} {Symbol()}"
            + $" {Level()} execution {Signed()}";
        return report + ((flags & 4) == 0 ? "" : $" order {Unsigned()} open {Amount()}")
            + ((flags & 8) == 0 ? "" : $" incoming {Unsigned()} open {Amount()}");
    }

    private string Instrument() =>
        $"{Symbol()} tick {Amount()} lot {Amount()} from {Amount()} to {Amount()} most {Amount()} halted {Byte()}";

    private string Level() => $"price {Amount()} quantity {Amount()}";

    private string List(Func<string> item) =>
        $"[{string.Join("; ", Enumerable.Range(0, (int)Signed()).Select(_ => item()))}]";

    private string Time() => new DateTime(BitConverter.ToInt64(Raw(8))).Year > 2000 ? "timed" : "untimed";

    private string Sentence() => Text().Length > 0 ? "with a text" : "without a text";

    private string Amount() => Byte() switch
    {
        0 => "none",
        var places and <= 19 => (Signed() * new decimal(1, 0, 0, false, (byte)(places - 1)))
            .ToString("0.##################", CultureInfo.InvariantCulture),
        _ => throw new InvalidDataException("an amount has too many decimal places"),
    };

    private string Symbol() => $"'{Encoding.ASCII.GetString(Raw(Byte()))}'";

    private string Text() => Encoding.UTF8.GetString(Bytes());

    private ReleasedReader Record() => new(Raw(Byte()));

    private byte[] Bytes() => Raw((int)Signed());

    private long Signed()
    {
        var zigzag = Unsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private ulong Unsigned() => Byte() is var part && part < 0x80 ? part : (part & 0x7FUL) | (Unsigned() << 7);

    private byte[] Raw(int size) => bytes[at..(at += size)];

    private byte Byte() => bytes[at++];
}
