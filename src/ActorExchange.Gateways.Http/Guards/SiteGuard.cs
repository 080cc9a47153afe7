using System.Net;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Gateways.Http.Guards;

/// <summary>Keeps out the pages of other sites, which a user's browser would otherwise let reach loopback.</summary>
internal sealed class SiteGuard(HttpOptions options)
{
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // A site that points its own name at this machine passes the check of the origin, but not this one.
        var host = HostOf(request);
        if (!IsOwnName(host.Host))
        {
            throw new ProblemException(
                StatusCodes.Status403Forbidden,
                $"{LineReader.Quote(host.Host)} is not a name of this host; host.http.names can add it",
                "Host");
        }
        if (request.Headers.Origin is { Count: > 0 } origin && !IsOwnOrigin(origin.ToString(), request.Scheme, host))
            throw new ProblemException(StatusCodes.Status403Forbidden, "pages of other sites are refused", "Origin");
        return next(context);
    }

    // As it was sent: HttpRequest.Host decodes international names, and throws on a malformed one.
    private static HostString HostOf(HttpRequest request) => new(request.Headers.Host.ToString());

    // A proxy in front may have taken TLS off.
    private static bool IsOwnOrigin(string origin, string scheme, HostString host) =>
        Same(origin, $"{scheme}://{host.Value}") || Same(origin, $"https://{host.Value}");

    private static bool Same(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);

    private bool IsOwnName(string name) =>
        IPAddress.TryParse(name, out _)
        || Same(name, "localhost")
        || options.HostNames.Contains(name, StringComparer.OrdinalIgnoreCase)
        || (Uri.CheckHostName(name) == UriHostNameType.Dns
            && options.Certificate?.TargetCertificate.MatchesHostname(name) == true);
}
