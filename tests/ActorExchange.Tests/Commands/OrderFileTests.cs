using ActorExchange.Host.Text;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;
using CsCheck;

namespace ActorExchange.Tests.Commands;

/// <summary>In the files here, ~ ends a line and ` stands for a double quote.</summary>
public sealed class OrderFileTests
{
    private const string Goog = "B 1 GOOG 2700.5 10";
    private const string Usual = "side,id,symbol,price,quantity";

    [Theory]
    [InlineData("B,1,GOOG,2700.5,10", Goog)]
    [InlineData("Buy; 1; GOOG; 2700,5; 10;;~;;;;;~", Goog)]
    [InlineData("B | 1 | GOOG | 2700.5 | 10 # a, b", Goog)]
    [InlineData("B\t1\tGOOG\t2700,5\t10\t\t~\t\t", Goog)]
    [InlineData("`B`\t`1`\t`GOOG`\t`2700.5`\t`10`\t``", Goog)]
    [InlineData("`B`,`1`,` GOOG `,`2,700.50`,`10`,``", Goog)]
    [InlineData(",,,~,B,1.0,=`GOOG`,2.7005E+03,10.0", Goog)]
    [InlineData("sep=;~# Monday;;~`# a; b`;;~#B;2;A;1;1~B;1;GOOG;2.700,50;10", Goog)]
    [InlineData("`sep=:`~B:1:GOOG:2'700.5:10", Goog)]
    [InlineData("B;1;A;1 234,5;1.000.000~B;2;A;1,250;1", "B 1 A 1234.5 1000000~B 2 A 1.25 1")]
    [InlineData("C,`1,004`~C;1.004~C;1 000~C;1.000.000", "C 1004~C 1004~C 1000~C 1000000")]
    [InlineData("B;1;A;1.5;1~B;2;A;1.085;1", "B 1 A 1.5 1~B 2 A 1.085 1")]
    [InlineData("B,1,A,1.250,1~B\t2\tA\t1.250\t0,125", "B 1 A 1.25 1~B 2 A 1.25 0.125")]
    [InlineData("@ann,S,1,A,MKT,5,,ioc,stop=2 stp=both~,C,1", "@ann S 1 A MKT 5 ioc stop=2 stp=both~C 1")]
    [InlineData("B,1,A,1,1,until=2030-01-31 16:00", "B 1 A 1 1 until=2030-01-31T16:00")]
    [InlineData("M,1,2,3,~M,1,,2,3~C,1,,,~C,*,,,~P,,,,", "M 1 2 3~M 1 2 3~C 1~C *~P")]
    [InlineData("C,*,#AAPL~C,*,`A,B`~C,*,```A```~P,A~HALT,,A,,", "C * #AAPL~C * `A,B`~C * A~P A~HALT A")]
    [InlineData("@a,b B 1 A|B 1 1 # x, y~b\t1  A 1\t1#n", "@a,b B 1 A|B 1 1~B 1 A 1 1")]
    [InlineData($"{Usual}~B,1,GOOG,2700.5,10,,~,,,,~{Usual}~# note", Goog)]
    [InlineData("Qty;Ticker;Limit Price ($);Buy/Sell;Order ID~10;GOOG;2700,5;Buy;1", Goog)]
    [InlineData("qty\tsymbol\tnote\tprice\tside\tid~10\tGOOG\t\t2700.5\tB\t1", Goog)]
    [InlineData("side id symbol quantity price~B  1 GOOG 10 2700.5 # note", Goog)]
    [InlineData($",{Usual},Notes~0,B,1,GOOG,2700.5,10,`a, ``b``~B,2,A,1,1~c`~1,,,,,,only a note", Goog)]
    [InlineData("symbol,side,id,price,qty~#AAPL,B,1,2,3~# note", "B 1 #AAPL 2 3")]
    [InlineData(
        "account,action,side,id,symbol,type,price,qty,stop~ann,new,S,1,A,market,,5,~,,B,2,A,Stop Limit,3,5,4"
        + "~@bob,modify,S,1,A,limit,2,6,~bob,cancel,S,1,A,limit,2,6,~ann,C,,*,A~ann,HALT,,,A",
        "@ann S 1 A MKT 5~B 2 A 3 5 stop=4~@bob M 1 2 6~@bob C 1~@ann C * A~@ann HALT A")]
    [InlineData(
        "type,id,symbol,price,qty,TIF,post only,show,stp,expiry,flags~B,1,A,1,9,GTD,TRUE,2,both,2030-01-31 16:00,"
        + "~S,2,A,1,9,IOC,no,,,,stop=1",
        "B 1 A 1 9 post show=2 stp=both until=2030-01-31T16:00~S 2 A 1 9 ioc stop=1")]
    public void Rows_read_as_their_text_form(string file, string lines)
    {
        var (commands, errors) = Read(file);

        Assert.Empty(errors);
        Assert.Equal(
            LinesOf(lines).Select(line =>
            {
                CommandText.Parse(line, out var account, out var command);
                return (account.ToString(), command);
            }),
            commands);
    }

    [Theory]
    [InlineData("B,1,A,`2,700`,1", "the price '2,700' can be read in two ways: write 2700, or 2,7000 for the fraction")]
    [InlineData("B;1;A;5;1.000", "the quantity '1.000' can be read in two ways")]
    [InlineData("B\t1\tA\t2,700\t1", "can be read in two ways")]
    [InlineData("B,1,A,2,700,10", "unknown option '10'")]
    [InlineData("B,1,A,`1,2,3`,10", "the price '1,2,3' is not a number")]
    [InlineData("B,1.23457E+18,A,1,1", "the order id '1.23457E+18' may have been rounded by a spreadsheet: format")]
    [InlineData("C;1,23E+18", "may have been rounded")]
    [InlineData("B,1,A,1,1.23457E+11", "the quantity '1.23457E+11' may have been rounded")]
    [InlineData("C;1.000", "the order id '1.000' is not a whole number")]
    [InlineData("B,1,A,,10", "the price is missing")]
    [InlineData("B,1,#N/A,1,1", "a cell holds #N/A")]
    [InlineData("B\t1\t#N/A\t1\t1", "a cell holds #N/A")]
    [InlineData("B\t1\tA\t1\t1.23457E+11", "may have been rounded")]
    [InlineData("#REF!,1,A,1,1", "a cell holds #REF!")]
    [InlineData("B,1,`GOOG,`,1,1", "has a stray separator")]
    [InlineData("B\t1\tGOOG,\t1\t1", "has a stray separator")]
    [InlineData("B 3 GOOG, 2700 4", "has a stray ,")]
    [InlineData("B,1,`A,1,1", "is never closed")]
    [InlineData("C,*,,GOOG", "unexpected 'GOOG'")]
    [InlineData("C,*,,#AAPL", "put a space after the '#'")]
    [InlineData("C,*,A,B", "unexpected 'B'")]
    [InlineData("Orders for Monday,,,,", "unknown command 'Orders for Monday'")]
    [InlineData("Seite;Nr;Symbol;Menge;Preis~B;1;A;10;2700", "unknown column 'Seite'")]
    [InlineData($"{Usual},stop loss~B,1,A,1,1,5", "unknown column 'stop loss'")]
    [InlineData($"{Usual},qty~B,1,A,1,1,5", "the columns 'quantity' and 'qty' mean the same")]
    [InlineData("side,symbol,price,qty~B,A,1,1", "there is no id column")]
    [InlineData("id,symbol,price,qty~1,A,1,1", "there is no side or command column")]
    [InlineData("side,id,symbol,qty,price~B;1;A;10;2700", "unknown command")]
    [InlineData($"{Usual},note~B,1,A,1,1,`open~B,2,A,1,1", "is never closed")]
    [InlineData($"{Usual},action~B,1,A,1,1,sell", "the side 'B' contradicts 'sell'")]
    [InlineData($"{Usual},action~B,*,A,,,cancel", "takes all sides and prices")]
    [InlineData($"{Usual},type~B,1,A,5,1,market", "the price '5' contradicts the type 'market'")]
    [InlineData($"{Usual},type~B,1,A,,1,stop", "the stop price is missing")]
    [InlineData($"{Usual},tif~B,1,A,1,1,OPG", "unknown time in force 'OPG'")]
    [InlineData($"{Usual},post~B,1,A,1,1,perhaps", "expected yes or no")]
    [InlineData($"{Usual},until~B,1,A,1,1,01/02/2030", "is not ISO 8601")]
    [InlineData($"{Usual},show~M,1,A,1,1,5", "unexpected 'Show=5'")]
    public void What_is_in_doubt_is_refused_with_its_fix_and_nothing_is_sent(string file, string cause)
    {
        var (commands, errors) = Read(file);

        Assert.Contains(cause, Assert.Single(errors));
        Assert.Empty(commands);
    }

    [Theory, InlineData(";"), InlineData("\t")]
    public void After_a_decimal_comma_a_point_before_three_digits_is_in_doubt(string separator) => Assert.Contains(
        "'1.000' can be read in two ways",
        Assert.Single(Read("B;1;A;2,5;1~B;2;A;3;1.000".Replace(";", separator)).Errors));

    [Fact]
    public void Whatever_a_file_holds_each_line_is_a_command_or_a_named_error()
    {
        var pieces = Gen.OneOf(
            "B", "C", "M", "P", "*", "1", "1,5", "A", "@", "#", ",", ";", "\t", " ", "`", "'", "=", "~", "sep=", "e",
            "until=", "\u00A0", $"{Usual},note~", "symbol id side ");
        var refused = 0;
        pieces.Array[1, 14].Sample(file => refused += Read(string.Concat(file)).Errors.Count, iter: 20_000, threads: 1);
        Assert.NotEqual(0, refused);
    }

    private static string[] LinesOf(string file) => file.Replace('`', '"').Split('~');

    private static (List<(string, PackedCommand)> Commands, List<string> Errors) Read(string text)
    {
        var (file, commands, errors) = (new OrderFile(), new List<(string, PackedCommand)>(), new List<string>());
        foreach (var line in LinesOf(text).Append(null))
        {
            try
            {
                if (line is null)
                    file.End();
                else if (file.Parse(line, out var account, out var command))
                    commands.Add((account.ToString(), command));
            }
            catch (FormatException error)
            {
                errors.Add(error.Message);
            }
        }
        return (commands, errors);
    }
}
