using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace ActorExchange.Gateways.Http;

/// <summary>Serves each resource of this assembly under its name. They are the same for everyone.</summary>
internal static class EmbeddedFiles
{
    private static readonly Assembly Own = typeof(EmbeddedFiles).Assembly;
    private static readonly EntityTagHeaderValue Build = new($"\"{Own.ManifestModule.ModuleVersionId:N}\"");

    public static void Map(IEndpointRouteBuilder routes)
    {
        var types = new FileExtensionContentTypeProvider().Mappings;
        foreach (var name in Own.GetManifestResourceNames())
        {
            var type = $"{types[Path.GetExtension(name)]}; charset=utf-8";
            var path = name == "index.html" ? "/" : $"/{name.Replace('\\', '/')}";
            routes.MapGet(path, context => SendAsync(context, name, type));
        }
    }

    private static Task SendAsync(HttpContext context, string name, string type)
    {
        context.Response.Headers.CacheControl = "no-cache";
        return Results.Stream(Own.GetManifestResourceStream(name)!, type, entityTag: Build).ExecuteAsync(context);
    }
}
