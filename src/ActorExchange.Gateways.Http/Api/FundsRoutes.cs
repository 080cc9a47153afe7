using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using ActorExchange.Protocol;
using Microsoft.AspNetCore.Routing;

namespace ActorExchange.Gateways.Http.Api;

/// <summary>Balances, and the operator's commands that change them. The exchange decides who may do what.</summary>
internal sealed class FundsRoutes(Entrance entrance)
{
    private static readonly string[] Transfer = ["ref", "account", "asset", "amount"];

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapJson("GET", "/api/balances", BalancesAsync, "account");
        routes.MapJson("POST", "/api/deposits", (request, _) => SubmitAsync(request, Transfer, body =>
            new Deposit(body.Id("ref"), body.Account(), body.Text("asset"), body.Number("amount"))));
        routes.MapJson("POST", "/api/withdrawals", (request, _) => SubmitAsync(request, Transfer, body =>
            new Withdraw(body.Id("ref"), body.Account(), body.Text("asset"), body.Number("amount"))));
        routes.MapJson("PUT", "/api/credit", (request, _) => SubmitAsync(request, Transfer[1..], body =>
            new SetCredit(body.Account(), body.Text("asset"), body.Number("amount"))));
    }

    private async Task<IEnumerable<BalanceView>> BalancesAsync(HttpRequest request, Fields url)
    {
        var account = url.Has("account") ? url.Account() : null;
        var client = entrance.ClientOf(entrance.Trader(request));
        return (await client.GetBalancesAsync(account, request.HttpContext.RequestAborted)).Select(BalanceView.Of);
    }

    private async Task<AnswerView> SubmitAsync(HttpRequest request, string[] fields, Func<Fields, Command> read)
    {
        var account = entrance.Trader(request);
        var command = read((await RequestTarget.ReadBodyAsync(request)).Only(fields));
        return AnswerView.Of(await entrance.ClientOf(account).SubmitAsync(command));
    }
}
