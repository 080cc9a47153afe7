using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using Microsoft.AspNetCore.Routing;

namespace ActorExchange.Gateways.Http.Api;

/// <summary>What anyone may ask in the sandbox, and any account elsewhere.</summary>
internal sealed class MarketRoutes(Entrance entrance)
{
    private const int DefaultLevels = 1000, MaxLevels = 100_000;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapJson("GET", "/api/account", (request, _) => Task.FromResult(Account(request)));
        routes.MapJson("GET", "/api/instruments", (request, _) => InstrumentsAsync(request));
        routes.MapJson("GET", "/api/assets", (request, _) => AssetsAsync(request));
        routes.MapJson("GET", "/api/books/{symbol}", BookAsync, "levels");
        routes.MapJson("GET", "/api/trades/{symbol}", TradesAsync);
    }

    private AccountView Account(HttpRequest request)
    {
        var caller = entrance.Caller(request);
        entrance.AsReader(caller);
        var isOperator = caller is not null && entrance.Exchange.Accounts.IsOperator(caller);
        return new AccountView(caller?.Account, isOperator, entrance.IsSandbox);
    }

    private async Task<IEnumerable<InstrumentView>> InstrumentsAsync(HttpRequest request) =>
        (await entrance.Reader(request).GetInstrumentsAsync(request.HttpContext.RequestAborted))
        .OrderBy(instrument => instrument.Symbol, StringComparer.Ordinal)
        .Select(InstrumentView.Of);

    private async Task<IEnumerable<AssetView?>> AssetsAsync(HttpRequest request) =>
        (await entrance.Reader(request).GetAssetsAsync(request.HttpContext.RequestAborted)).Select(AssetView.Of);

    private async Task<BookView> BookAsync(HttpRequest request, Fields url)
    {
        var (symbol, levels) = (url.Symbol(), url.Has("levels") ? url.Count("levels", MaxLevels) : DefaultLevels);
        var depth = await entrance.Reader(request).GetDepthAsync(symbol, levels, request.HttpContext.RequestAborted);
        return new BookView(symbol, depth.Bids, depth.Asks, depth.IsHalted, depth.Phase, depth.Indicative);
    }

    private async Task<IEnumerable<TradeView>> TradesAsync(HttpRequest request, Fields url) =>
        (await entrance.Reader(request).GetTradesAsync(url.Symbol(), request.HttpContext.RequestAborted))
        .Select(TradeView.Of);
}
