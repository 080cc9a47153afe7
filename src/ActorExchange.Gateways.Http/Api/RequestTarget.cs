using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace ActorExchange.Gateways.Http.Api;

/// <summary>Reads a request's path and query as strictly as a body.</summary>
internal static class RequestTarget
{
    /// <summary>Routes on the path as it was sent. The server's half-decoded one confuses %2F with %252F.</summary>
    public static Task KeepEscapedAsync(HttpContext context, RequestDelegate next)
    {
        var target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        if (target.StartsWith('/'))
            context.Request.Path = new PathString(target.Split('?', 2)[0]);
        else if (Uri.TryCreate(target, UriKind.Absolute, out var absolute))
            context.Request.Path = new PathString(absolute.AbsolutePath);
        return next(context);
    }

    /// <summary>Maps a route that answers in JSON. Its fields are those of the path, and the named query.</summary>
    public static void MapJson<T>(
        this IEndpointRouteBuilder routes,
        string method,
        string pattern,
        Func<HttpRequest, Fields, Task<T>> answer,
        params string[] query) =>
        routes.MapMethods(pattern, [method], async context =>
        {
            var body = await answer(context.Request, Read(context.Request, query));
            await context.Response.WriteAsJsonAsync(body, JsonForm.Options);
        });

    public static Fields Read(HttpRequest request, params string[] query)
    {
        var fields = new Fields();
        foreach (var (name, values) in request.Query)
        {
            foreach (var value in values)
                fields.Add(name, value);
        }
        fields.Only(query);
        foreach (var (name, value) in request.RouteValues)
            fields.Add(name, Uri.UnescapeDataString((string)value!));
        return fields;
    }

    public static async Task<Fields> ReadBodyAsync(HttpRequest request)
    {
        if (!request.HasJsonContentType())
        {
            throw new ProblemException(
                StatusCodes.Status415UnsupportedMediaType, "Content-Type: expected application/json", "Content-Type");
        }
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        return Fields.Parse(body.ToArray());
    }
}
