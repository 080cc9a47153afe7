using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Tests.Durability;

public sealed class LongSymbolTests : DurableTest
{
    private const string Option = "AAPL250117C00150000", Listed = "BTC-27DEC24-100000-C";
    private const string Settings = $"instruments.\"{Listed}\".tick = 0.5";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Long_symbols_that_begin_alike_keep_their_own_books_across_a_restart(bool snapshot)
    {
        var (site, other) = (await SiteAsync(), Option[..^1] + "1");
        await TradeAsync(site, $"S 1 {Option} 9 5;S 2 {other} 8 5;S 3 {Listed} 1.5 5", Settings, snapshot);

        Assert.Equal(
            ["E 1 4 1 9 2", "E 3 5 1 1.5 1", $"B 6 {Option[..16]} 9 1"],
            await TradeAsync(site, $"B 4 {Option} 9 2;B 5 {Listed} 2 1;B 6 {Option[..16]} 9 1", Settings));
        Assert.Equal(await RecoverAsync(site, isFull: true), await RecoverAsync(site, isFull: false));
    }

    // Release 0.1.0 refuses a field from bit 13 up, and whatever follows a snapshot's sessions.
    [Theory]
    [InlineData("SIXTEEN-CHARS.16", false)]
    [InlineData(Option, true)]
    public async Task Only_data_with_a_long_symbol_is_marked_as_newer(string symbol, bool isMarked)
    {
        var (site, command) = (await SiteAsync(), new ByteWriter());
        await TradeAsync(site, $"S 1 {symbol} 9 5");
        CommandCodec.Write(command, Parse($"S 1 {symbol} 9 5"));

        Assert.Equal(isMarked, new ByteReader(command.Written.Span[1..]).Unsigned() >= 1 << 13);
        Assert.Equal(isMarked, (await RecoverAsync(site, isFull: true))[^1] == SnapshotParts.LongSymbolsMark);
    }
}
