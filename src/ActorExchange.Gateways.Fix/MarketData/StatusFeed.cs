using System.Runtime.CompilerServices;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using QuickFix;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.MarketData;

/// <summary>
/// Answers a SecurityStatusRequest, and tells a subscriber of each halt, call and close, and of its end.
/// </summary>
internal sealed class StatusFeed(Message request)
    : MessageFeed(request.Text(Tags.SecurityStatusReqID), Route.BackTo(request))
{
    private const int Halted = 2, Resumed = 3, Indication = 5, Trading = 17, Unknown = 20, PreOpen = 21;

    private readonly string symbol = request.Text(Tags.Symbol);

    public bool IsSubscription { get; } =
        request.GetChar(Tags.SubscriptionRequestType) != SubscriptionRequestType.SNAPSHOT;

    public override Message Unavailable(string cause) => Status(Unknown, isPushed: false).With(Tags.Text, cause);

    protected override async IAsyncEnumerable<Message> AnswerAsync(
        ExchangeClient client, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (!IsSubscription)
        {
            yield return Describe(MarketStatus.Of(await client.GetDepthAsync(symbol, levels: 0, cancellation)), null);
            yield break;
        }
        var (now, told) = (default(MarketStatus), (MarketStatus?)null);
        await foreach (var news in client.WatchAsync(symbol, cancellation))
        {
            // A snapshot also comes after events were missed, and a halt may be among them.
            now = now.After(news);
            if (told is { } last && CodeOf(last) == CodeOf(now) && (now.IsHalted || last.Indicative == now.Indicative))
                continue;
            yield return Describe(now, told);
            told = now;
        }
    }

    private static int CodeOf(MarketStatus status) =>
        status.IsHalted ? Halted : status.Phase == TradingPhase.Call ? PreOpen : Trading;

    private Message Describe(MarketStatus now, MarketStatus? told)
    {
        var code = told is null ? CodeOf(now)
            : CodeOf(now) == Trading ? Resumed
            : CodeOf(now) == CodeOf(told.Value) ? Indication
            : CodeOf(now);
        var status = Status(code, isPushed: told is not null)
            .With(Tags.Text, now.Phase == TradingPhase.Closed ? "closed" : null);
        return now.Indicative is not var (price, volume, surplus) ? status : status
            .With(Tags.HighPx, price)
            .With(Tags.LowPx, price)
            .With(Tags.BuyVolume, volume + Math.Max(surplus, 0))
            .With(Tags.SellVolume, volume + Math.Max(-surplus, 0));
    }

    private Message Status(int status, bool isPushed) => FixFields.NewMessage(MsgType.SECURITY_STATUS)
        .With(Tags.SecurityStatusReqID, Id)
        .With(Tags.Symbol, symbol)
        .With(Tags.UnsolicitedIndicator, isPushed ? "Y" : "N")
        .With(Tags.SecurityTradingStatus, status);
}
