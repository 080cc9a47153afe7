using ActorExchange.Client;
using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using Microsoft.AspNetCore.Routing;

namespace ActorExchange.Gateways.Http.Api;

/// <summary>
/// An operator's changes to accounts, assets and instruments. The exchange decides who may make them.
/// </summary>
internal sealed class OperatorRoutes(Entrance entrance)
{
    private const string Account = "/api/accounts/{account}", Instrument = "/api/instruments/{symbol}";

    private static readonly string[] Limits = ["openOrders", "orderValue", "commandsPerSecond"];

    private static readonly string[] Terms =
    [
        "tick", "lot", "minPrice", "maxPrice", "maxQuantity", "base", "quote", "makerFee", "takerFee", "schedule",
        "collar", "collarSeconds",
    ];

    private delegate Task Change(VenueOperator venue, Fields url, Fields body);

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapJson("GET", "/api/accounts", async (request, _) =>
            (await VenueOf(request).GetAccountsAsync(request.HttpContext.RequestAborted)).Select(AccountStatusView.Of));
        routes.MapJson("POST", "/api/accounts", (request, _) => AddAccountAsync(request));
        routes.MapJson("POST", $"{Account}/key", async (request, url) =>
            new ChangeView(await VenueOf(request).ReplaceKeyAsync(url.Account())));

        Map("DELETE", $"{Account}/key", [], (venue, url, _) => venue.RevokeKeyAsync(url.Account()));
        Map("POST", $"{Account}/suspend", [], (venue, url, _) => venue.SuspendAsync(url.Account()));
        Map("POST", $"{Account}/reinstate", [], (venue, url, _) => venue.ReinstateAsync(url.Account()));
        Map("PUT", $"{Account}/limits", Limits, (venue, url, body) =>
            venue.SetLimitsAsync(url.Account(), LimitsIn(body)));
        Map("POST", "/api/assets", ["name", "decimals"], (venue, _, body) =>
            venue.AddAssetAsync(new Asset(body.Text("name"), body.Count("decimals", Amount.MaxScale, min: 0))));
        Map("POST", "/api/instruments", ["symbol", .. Terms], (venue, _, body) =>
            venue.ListInstrumentAsync(body.Symbol(), TermsIn(body)));
        Map("PATCH", Instrument, Terms, (venue, url, body) => venue.ChangeInstrumentAsync(url.Symbol(), TermsIn(body)));
        Map("DELETE", Instrument, [], (venue, url, _) => venue.DelistInstrumentAsync(url.Symbol()));

        void Map(string method, string pattern, string[] fields, Change change) =>
            routes.MapJson(method, pattern, async (request, url) =>
            {
                var caller = entrance.Trader(request);
                var body =
                    fields.Length == 0 ? new Fields() : (await RequestTarget.ReadBodyAsync(request)).Only(fields);
                await change(entrance.ClientOf(caller).Operator, url, body);
                return new ChangeView();
            });
    }

    private static AccountLimits LimitsIn(Fields body) => new()
    {
        OpenOrders = body.CountIfAny("openOrders"),
        OrderValue = body.NumberIfAny("orderValue"),
        CommandsPerSecond = body.CountIfAny("commandsPerSecond"),
    };

    private static InstrumentTerms TermsIn(Fields body) => new()
    {
        Tick = body.NumberIfAny("tick"),
        Lot = body.NumberIfAny("lot"),
        MinPrice = body.NumberIfAny("minPrice"),
        MaxPrice = body.NumberIfAny("maxPrice"),
        MaxQuantity = body.NumberIfAny("maxQuantity"),
        Base = body.Find("base"),
        Quote = body.Find("quote"),
        MakerFee = body.NumberIfAny("makerFee"),
        TakerFee = body.NumberIfAny("takerFee"),
        Schedule = body.Find("schedule"),
        Collar = body.NumberIfAny("collar"),
        CollarSeconds = body.CountIfAny("collarSeconds"),
    };

    private VenueOperator VenueOf(HttpRequest request) => entrance.ClientOf(entrance.Trader(request)).Operator;

    private async Task<ChangeView> AddAccountAsync(HttpRequest request)
    {
        var caller = entrance.Trader(request);
        var body = (await RequestTarget.ReadBodyAsync(request)).Only("account", "operator");
        var isOperator = body.IsOn("operator");
        return new ChangeView(await entrance.ClientOf(caller).Operator.AddAccountAsync(body.Account(), isOperator));
    }
}
