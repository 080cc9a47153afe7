using System.Runtime.CompilerServices;
using ActorExchange.Client;
using ActorExchange.Protocol;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.MarketData;

/// <summary>Answers a SecurityStatusRequest, and tells a subscriber of each halt and its end.</summary>
internal sealed class StatusFeed(Message request)
    : MessageFeed(request.Text(Tags.SecurityStatusReqID), Route.BackTo(request))
{
    private const int Halted = 2, Resumed = 3, Trading = 17, Unknown = 20;

    private readonly string symbol = request.Text(Tags.Symbol);

    public bool IsSubscription { get; } =
        request.GetChar(Tags.SubscriptionRequestType) != SubscriptionRequestType.SNAPSHOT;

    public override Message Unavailable(string cause) => Status(Unknown, isPushed: false).With(Tags.Text, cause);

    protected override async IAsyncEnumerable<Message> AnswerAsync(
        ExchangeClient client, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (!IsSubscription)
        {
            yield return First((await client.GetDepthAsync(symbol, levels: 0, cancellation)).IsHalted);
            yield break;
        }
        bool? told = null;
        await foreach (var news in client.WatchAsync(symbol, cancellation))
        {
            // A snapshot also comes after events were missed, and a halt may be among them.
            if (((news as Depth)?.IsHalted ?? (news as HaltChanged)?.IsHalted) is not { } isHalted || isHalted == told)
                continue;
            yield return told is null ? First(isHalted) : Status(isHalted ? Halted : Resumed, isPushed: true);
            told = isHalted;
        }
    }

    private Message First(bool isHalted) => Status(isHalted ? Halted : Trading, isPushed: false);

    private Message Status(int status, bool isPushed) => FixFields.NewMessage(MsgType.SECURITY_STATUS)
        .With(Tags.SecurityStatusReqID, Id)
        .With(Tags.Symbol, symbol)
        .With(Tags.UnsolicitedIndicator, isPushed ? "Y" : "N")
        .With(Tags.SecurityTradingStatus, status);
}
