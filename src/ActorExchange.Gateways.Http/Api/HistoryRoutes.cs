using ActorExchange.Client;
using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using ActorExchange.Protocol;
using Microsoft.AspNetCore.Routing;

namespace ActorExchange.Gateways.Http.Api;

/// <summary>Look-ups in the past. An account's are asked on its own session, so no request can name another.</summary>
internal sealed class HistoryRoutes(Entrance entrance)
{
    private delegate Task<T> LookUp<T>(ExchangeHistory history, Fields url, CancellationToken abandoned);

    public void Map(IEndpointRouteBuilder routes)
    {
        Map("/api/orders/{id}", Owner, OrderAsync);
        Map("/api/history/orders", Owner, async (history, url, abandoned) =>
            PageView.Of(await history.GetOrdersAsync(HistoryForm.Query(url), abandoned), PastOrderView.Of));
        Map("/api/history/fills", Owner, async (history, url, abandoned) =>
            FillsOf(await history.GetFillsAsync(HistoryForm.Query(url), abandoned)));
        Map("/api/history/trades/{symbol}", entrance.Reader, async (history, url, abandoned) =>
            PageView.Of(await history.GetTradesAsync(url.Symbol(), HistoryForm.Query(url), abandoned), TradeView.Of));
        Map("/api/candles/{symbol}", entrance.Reader, CandlesAsync, "interval");

        void Map<T>(string pattern, Func<HttpRequest, ExchangeClient> asker, LookUp<T> lookUp, params string[] more) =>
            routes.MapJson(
                "GET",
                pattern,
                (request, url) => lookUp(asker(request).History, url, request.HttpContext.RequestAborted),
                [.. more, .. HistoryForm.Names]);
    }

    private static async Task<PastOrderView> OrderAsync(
        ExchangeHistory history, Fields url, CancellationToken abandoned)
    {
        var (order, fills) = await history.GetOrderAsync(url.Id(), HistoryForm.Query(url), abandoned)
            ?? throw new ProblemException(
                StatusCodes.Status404NotFound, $"id: the account's history has no order {url.Id()}", "id");
        return PastOrderView.Of(order) with { Fills = FillsOf(fills) };
    }

    private static async Task<PageView<CandleView>> CandlesAsync(
        ExchangeHistory history, Fields url, CancellationToken abandoned) => PageView.Of(
        await history.GetCandlesAsync(url.Symbol(), HistoryForm.Interval(url), HistoryForm.Query(url), abandoned),
        CandleView.Of);

    private static PageView<ReportView> FillsOf(HistoryPage<Report> fills) =>
        PageView.Of(fills, fill => new ReportView(fill));

    private ExchangeClient Owner(HttpRequest request) => entrance.ClientOf(entrance.Trader(request));
}
