using System.Runtime.CompilerServices;
using ActorExchange.Client;
using ActorExchange.Protocol;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.MarketData;

/// <summary>Answers a SecurityListRequest for one symbol, or with none for all.</summary>
internal sealed class ListFeed(Message request, string? symbol)
    : MessageFeed(request.Text(Tags.SecurityReqID), Route.BackTo(request))
{
    public const int Unsupported = 1, NoneFound = 2;

    private const int Valid = 0, TemporarilyUnavailable = 4;
    private const int FragmentSize = 50;

    private static readonly int[] FieldOrder = [Tags.Symbol, Tags.RoundLot, Tags.MinTradeVol, Tags.Text];

    // FIX 4.4 gives a SecurityList no Text of its own.
    public override Message Unavailable(string cause) => Empty(TemporarilyUnavailable);

    public Message Empty(int result) => List(result, total: 0, isLast: true);

    protected override async IAsyncEnumerable<Message> AnswerAsync(
        ExchangeClient client, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var found = (await client.GetInstrumentsAsync(cancellation))
            .Where(instrument => symbol is null || instrument.Symbol == symbol)
            .OrderBy(instrument => instrument.Symbol, StringComparer.Ordinal)
            .ToList();
        if (found.Count == 0)
            yield return Empty(NoneFound);
        var listed = 0;
        foreach (var fragment in found.Chunk(FragmentSize))
        {
            listed += fragment.Length;
            var message = List(Valid, found.Count, isLast: listed == found.Count);
            foreach (var instrument in fragment)
                message.AddGroup(Row(instrument));
            yield return message;
        }
    }

    // FIX 4.4 has no field for the tick.
    private static Group Row(Instrument instrument) => new Group(Tags.NoRelatedSym, Tags.Symbol, FieldOrder)
        .With(Tags.Symbol, instrument.Symbol)
        .With(Tags.RoundLot, instrument.Lot)
        .With(Tags.MinTradeVol, instrument.Lot)
        .With(Tags.Text, $"tick={FixFields.Format(instrument.Tick)}");

    private Message List(int result, int total, bool isLast) => FixFields.NewMessage(MsgType.SECURITY_LIST)
        .With(Tags.SecurityReqID, Id)
        .With(Tags.SecurityResponseID, Guid.NewGuid().ToString("N"))
        .With(Tags.SecurityRequestResult, result)
        .With(Tags.TotNoRelatedSym, total)
        .With(Tags.LastFragment, isLast ? "Y" : "N");
}
