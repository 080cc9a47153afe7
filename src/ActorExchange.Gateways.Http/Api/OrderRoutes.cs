using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using ActorExchange.Protocol;
using Microsoft.AspNetCore.Routing;

namespace ActorExchange.Gateways.Http.Api;

/// <summary>
/// An account's commands and orders. A command is awaited even if its caller has gone, so that its connection still
/// counts against the limit.
/// </summary>
internal sealed class OrderRoutes(Entrance entrance)
{
    private readonly RecentAnswers recent = new();

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapJson("POST", "/api/orders", (request, _) => PlaceAsync(request));
        routes.MapJson("GET", "/api/orders", ListAsync, "symbol");
        routes.MapJson("DELETE", "/api/orders", CancelAllAsync, "symbol");
        routes.MapJson("PATCH", "/api/orders/{id}", ModifyAsync);
        routes.MapJson("DELETE", "/api/orders/{id}", (request, url) => SubmitAsync(request, new CancelOrder(url.Id())));
        MapForInstrument("halt", symbol => new HaltInstrument(symbol));
        MapForInstrument("resume", symbol => new ResumeInstrument(symbol));
        MapForInstrument("auction", symbol => new StartAuction(symbol));
        MapForInstrument("uncross", symbol => new Uncross(symbol));

        void MapForInstrument(string name, Func<string, Command> command) => routes.MapJson(
            "POST", "/api/instruments/{symbol}/" + name, (request, url) => SubmitAsync(request, command(url.Symbol())));
    }

    private async Task<AnswerView> PlaceAsync(HttpRequest request)
    {
        var account = entrance.Trader(request);
        var order = OrderForm.Read(await RequestTarget.ReadBodyAsync(request));
        var client = entrance.ClientOf(account);
        var answer = recent.SubmitOnce(client.Account, order, () => client.SubmitAsync(order), out var isRepeat);
        var reports = await answer;
        if (isRepeat)
            request.HttpContext.Response.Headers["Idempotent-Replayed"] = "true";
        return AnswerView.Of(reports);
    }

    private async Task<AnswerView> ModifyAsync(HttpRequest request, Fields url)
    {
        var account = entrance.Trader(request);
        var body = (await RequestTarget.ReadBodyAsync(request)).Only("price", "quantity", "stop");
        Command modify = body.Has("stop")
            ? new ModifyStop(url.Id(), OrderForm.Price(body), body.Number("quantity"), body.Number("stop"))
            : new ModifyOrder(url.Id(), body.Number("price"), body.Number("quantity"));
        return AnswerView.Of(await entrance.ClientOf(account).SubmitAsync(modify));
    }

    // Routing ignores a final slash, so without this a cancel whose id came out empty would cancel everything.
    private Task<AnswerView> CancelAllAsync(HttpRequest request, Fields url) => request.Path.Value!.EndsWith('/')
        ? throw ProblemException.BadField("id", "is missing; to cancel all orders, leave out the last slash")
        : SubmitAsync(request, new CancelAllOrders(url.Has("symbol") ? url.Symbol() : null));

    private async Task<IEnumerable<OrderView>> ListAsync(HttpRequest request, Fields url)
    {
        var symbol = url.Has("symbol") ? url.Symbol() : null;
        var client = entrance.ClientOf(entrance.Trader(request));
        return (await client.GetOrdersAsync(symbol, request.HttpContext.RequestAborted)).Select(OrderView.Of);
    }

    private async Task<AnswerView> SubmitAsync(HttpRequest request, Command command) =>
        AnswerView.Of(await entrance.ClientOf(entrance.Trader(request)).SubmitAsync(command));
}
