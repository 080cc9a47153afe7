using ActorExchange.Gateways.Http.Json;
using ActorExchange.Protocol;
using Microsoft.AspNetCore.WebUtilities;
using Serilog;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace ActorExchange.Gateways.Http.Guards;

/// <summary>Problem details, as in RFC 9457.</summary>
internal sealed record Problem(int Status, string Detail, string? Field = null)
{
    public string Type { get; init; } = "about:blank";

    public string Title => ReasonPhrases.GetReasonPhrase(Status);
}

/// <summary>Gives every failure the same form.</summary>
internal static class Problems
{
    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        var response = context.Response;
        try
        {
            await next(context);
            if (response is { HasStarted: false, StatusCode: Status404NotFound or Status405MethodNotAllowed })
                await SendAsync(response, new(response.StatusCode, "no such route: /openapi.json lists them"));
        }
        catch (Exception error) when (!response.HasStarted && !IsDisconnection(error, context))
        {
            await SendAsync(response, Describe(error));
        }
    }

    public static Problem Describe(Exception error) => error switch
    {
        ProblemException problem => new(problem.Status, problem.Message, problem.Field),
        BadHttpRequestException { StatusCode: Status413PayloadTooLarge } =>
            new(Status413PayloadTooLarge, $"a body has at most {HttpOptions.MaxMessageBytes} bytes"),
        BadHttpRequestException bad => new(bad.StatusCode, bad.Message),
        ExchangeException { Error: ExchangeError.TooFarBehind } => new(Status410Gone, error.Message, "after"),
        ExchangeException { Error: ExchangeError.NotOperator } => new(Status403Forbidden, error.Message, "account"),
        ExchangeException { Error: ExchangeError.LoginRefused } => new(Status401Unauthorized, error.Message),
        ExchangeException { Error: ExchangeError.InvalidChange } => new(Status400BadRequest, error.Message),
        ExchangeException { Error: ExchangeError.ConflictingChange } => new(Status409Conflict, error.Message),
        ExchangeException => new(Status503ServiceUnavailable, error.Message),
        _ => Unexpected(error),
    };

    private static bool IsDisconnection(Exception error, HttpContext context) =>
        context.RequestAborted.IsCancellationRequested || error is IOException and not BadHttpRequestException;

    private static Problem Unexpected(Exception bug)
    {
        Log.Error(bug, "An HTTP request failed");
        return new(Status500InternalServerError, "an unexpected failure: the host's log has the cause");
    }

    private static Task SendAsync(HttpResponse response, Problem problem)
    {
        response.StatusCode = problem.Status;
        if (problem.Status == Status401Unauthorized)
            response.Headers.WWWAuthenticate = "Bearer";
        return response.WriteAsJsonAsync(problem, JsonForm.Options, "application/problem+json");
    }
}
