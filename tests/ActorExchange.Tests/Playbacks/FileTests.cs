using System.Text;
using ActorExchange.Protocol.Text;
using static ActorExchange.Tests.Playbacks.Recordings;

namespace ActorExchange.Tests.Playbacks;

public sealed class FileTests : PlaybackTest
{
    private const string LobsterHeader = "Time,Event Type,Order ID,Size,Price,Direction\n";

    private static readonly string LobsterText = Lobster("1 1 5 100000 1; 1 2 7 101000 -1; 4 1 2 100000 1");
    private static readonly string DatabentoText = Databento("A B 10.00 5 1; A A 10.10 7 2; C B 10.00 2 1");

    private static readonly Dictionary<string, Func<string, byte[]>> Savings = new()
    {
        ["gzip"] = text => text.Bytes().Gzipped(),
        ["two gzips joined"] = text => [.. text[..30].Bytes().Gzipped(), .. text[30..].Bytes().Gzipped()],
        ["mark and CRLF"] = text => ("\uFEFF" + text.Replace("\n", "\r\n")).Bytes(),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes("\uFEFF" + text),
        ["UTF-16 BE without a mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["quoted"] = text => ('"' + text.TrimEnd().Replace(",", "\",\"").Replace("\n", "\"\n\"") + '"').Bytes(),
        ["blank rows"] = text => $"\n{text}\n,,,,,\n \n".Bytes(),
        ["a title"] = text => $"Orders of 21 June\n{text}".Bytes(),
        ["a comment"] = text => $"{text}# the end\n".Bytes(),
        ["exponents"] = text => text.Replace(",100000,", ",1e+05,").Replace(",10.10,", ",1.01E+01,").Bytes(),
        ["tabs"] = text => text.Replace(',', '\t').Bytes(),
        ["decimal commas"] = text => text.Replace(',', ';').Replace('.', ',').Bytes(),
        ["no zeros after the point"] = text => text.Replace("10.00,", "10,").Bytes(),
        ["header or none"] = text => (text[0] == 't' ? text[(DatabentoHeader.Length + 1)..] : LobsterHeader + text)
            .Bytes(),
        ["columns reversed"] = text => string.Join('\n', (text[0] == 't' ? text : LobsterHeader + text).Split('\n')
            .Select(line => string.Join(',', line.Split(',').Reverse()))).Bytes(),
    };

    public static TheoryData<string> Ways => [.. Savings.Keys];

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_text_file_reads_the_same_however_it_was_saved(string way) => Assert.All(
        [LobsterText, DatabentoText],
        text => Assert.Equal(Check(text).Read().ToList(), Check(Savings[way](text)).Read().ToList()));

    [Theory]
    [InlineData("1,8,1,5,100000,1", "the type '8' is not a whole number from 1 to 7")]
    [InlineData("1,1,1,5,10.5,1", "the price '10.5' is not a whole number from 0 to 4294967295")]
    [InlineData("1,1,1,0,100000,1", "the size '0' is not a whole number from 1 to 4294967295")]
    [InlineData("1,1,6.41E+12,5,100000,1", "the order id '6.41E+12' is not exact: a spreadsheet has rounded it")]
    [InlineData("#REF!,1,1,5,100000,1", "the time '#REF!' is not a number")]
    [InlineData("1,1,-1,5,100000,1", "the order id '-1' is not an unsigned 64-bit number")]
    [InlineData("1,1,1,5,100000,0", "the direction '0' is not 1 or -1")]
    [InlineData("-1,1,1,5,100000,1", "the time '-1' is not in seconds after midnight")]
    [InlineData("1,1,1", "the row has 3 of its 6 cells")]
    [InlineData("1,\"1", "a quote is never closed")]
    public void A_malformed_LOBSTER_row_gets_its_line_and_cause(string row, string cause) =>
        Assert.Equal($":4: {cause}", FaultIn($"{LobsterText}{row}\n{LobsterText}".Bytes()));

    [Theory]
    [InlineData(",A,A,", ",Z,A,", ":3: the action 'Z' is not A, C, M, R, T, F or N")]
    [InlineData(",A,A,", ",A,S,", ":3: the side 'S' is not A, B or N")]
    [InlineData("10.10", "0.0000000001", ":3: the price '0.0000000001' is not a number with up to nine digits on each")]
    [InlineData("-07-", "-13-", ":2: the time '2025-13-17T13:30:00.000000001Z' does not exist")]
    [InlineData("2,65,A,A", "3,65,A,A", ":3: this row is from a second venue's book")]
    [InlineData("order_id", "other", ":1: the header has no column order_id")]
    [InlineData("channel_id", "depth", ":1: this is Databento's data by price level")]
    public void A_malformed_Databento_row_gets_its_line_and_cause(string good, string bad, string expected) =>
        Assert.StartsWith(expected, FaultIn(DatabentoText.Replace(good, bad).Bytes()));

    [Theory]
    [InlineData(39, 30, ": byte 38: the message 'A' has 30 bytes, but in ITCH 5.0 it has 36")]
    [InlineData(40, 7, ": byte 38: the byte 0x07 is not a message type")]
    [InlineData(59, 'X', ": byte 38: the side 0x58 is not 'B' or 'S'")]
    public void A_malformed_ITCH_message_gets_its_offset_and_cause(int at, int value, string expected)
    {
        var file = Itch("A 1 B 5 100000; A 2 B 5 100000");
        file[at] = (byte)value;

        Assert.Equal(expected, FaultIn(file));
    }

    [Fact]
    public void A_bad_last_row_that_is_whole_is_malformed_and_not_cut_off() =>
        Assert.Contains(":2: ", Assert.Throws<InputException>(() => Check("1,1,1,5,100,1\n2,9,1,5,100,1\n")).Message);

    [Fact]
    public void A_file_cut_anywhere_in_its_last_record_says_so_and_keeps_the_others()
    {
        var itch = Itch("A 1 B 5 100000; A 2 B 5 100000; D 1");
        (byte[] File, int LastLength, string Position)[] files =
        [
            (LobsterText.TrimEnd().Bytes(), LobsterText.Split('\n')[^2].Length, ":3: "),
            (DatabentoText.TrimEnd().Bytes(), DatabentoText.Split('\n')[^2].Length, ":4: "),
            (itch, 21, ": byte 76: "),
        ];

        Assert.All(files, file => Assert.All(Enumerable.Range(1, file.LastLength - 1), missing =>
        {
            var recording = Check(file.File[..^missing]);

            Assert.Equal(2, recording.Length);
            Assert.Matches($"{file.Position}.*cut off", recording.CutOff?.Message);
        }));
    }

    [Theory]
    [InlineData("", ": has no records")]
    [InlineData("B 1 GOOG 2700 10\n", ":1: this is not a LOBSTER message file, Nasdaq ITCH 5.0 or Databento's")]
    [InlineData("PK\u0003\u0004", ": is an archive or a workbook")]
    [InlineData("DBN\u0002", ": is Databento's binary form")]
    [InlineData("34200,5,0,1,100000,1", ": has no orders for ACME")]
    [InlineData(DatabentoHeader, ": has no orders")]
    public void A_file_of_another_kind_is_refused(string content, string expected) =>
        Assert.StartsWith(expected, FaultIn(content.Bytes()));

    [Fact]
    public void A_missing_or_wrong_symbol_gets_some_of_those_in_the_file()
    {
        var many = Itch(string.Join(';', "BCDEFGHIJKLM".Select(stock => $"{stock}:R")));

        Assert.Equal(
            ": has several instruments, so choose one with --symbol: 'ACME', 'BETA'",
            FaultIn(Itch("A 1 B 5 100000; BETA:A 2 B 5 100000")));
        Assert.Equal(
            ": has no 'X'; it has 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 'J', 'K' and more", FaultIn(many, "X"));
        Assert.Equal(
            ": its name does not start with TICKER_, so give --symbol", FaultIn(LobsterText.Bytes(), name: "a"));
    }

    private string FaultIn(byte[] file, string? symbol = null, string name = LobsterName) =>
        Assert.Throws<InputException>(() => Check(file, name, symbol)).Message[Bench.PathOf(name).Length..];
}
