using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Http.Api;
using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using ActorExchange.Gateways.Http.Monitoring;
using ActorExchange.Gateways.Http.Streaming;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Serilog.Extensions.Logging;

namespace ActorExchange.Gateways.Http;

/// <summary>
/// The HTTP listener. It starts before the exchange has recovered, so that it can say so, and serves the exchange from
/// <see cref="Open"/> on.
/// </summary>
internal sealed class HttpGateway : IAsyncDisposable
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly WebApplication app;
    private readonly Entrance entrance = new();
    private Task? stopping;

    private HttpGateway(Socket listener, HttpOptions options)
    {
        Url = $"{(options.Certificate is null ? "http" : "https")}://{listener.LocalEndPoint}/";
        app = Build(listener, options);
        app.Use(Problems.CatchAsync);
        app.Use(new SiteGuard(options).CheckAsync);
        app.Use(RequestTarget.KeepEscapedAsync);
        app.UseWebSockets(new WebSocketOptions { KeepAliveTimeout = TimeSpan.FromMinutes(1) });
        app.UseRouting();

        new OrderRoutes(entrance).Map(app);
        new FundsRoutes(entrance).Map(app);
        new OperatorRoutes(entrance).Map(app);
        new MarketRoutes(entrance).Map(app);
        new HistoryRoutes(entrance).Map(app);
        new StreamRoute(entrance, options, app.Lifetime.ApplicationStopping).Map(app);
        app.MapGet("/health", HealthAsync);
        app.MapGet("/metrics", Metrics.ScrapeEndpoint(app, entrance));
        EmbeddedFiles.Map(app);
    }

    public string Url { get; }

    public ExchangeMetrics Metrics { get; } = new();

    public IEnumerable<RouteEndpoint> Routes =>
        ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints).OfType<RouteEndpoint>();

    /// <summary>Serves on a socket that is already bound, and closes it in the end.</summary>
    public static async Task<HttpGateway> StartAsync(Socket listener, HttpOptions options)
    {
        var gateway = new HttpGateway(listener, options);
        await gateway.app.StartAsync();
        return gateway;
    }

    /// <summary>To be called once recovery is complete and every other listener is up.</summary>
    public void Open(ExchangeAccess exchange) => entrance.Open(exchange);

    /// <summary>Lets the requests in progress finish, and closes the streams.</summary>
    public ValueTask DisposeAsync() => new(stopping ??= StopAsync());

    private static WebApplication Build(Socket listener, HttpOptions options)
    {
        // Empty, so that no environment variable or file adds a listener.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, SignalsLeftAlone>();

        // Only the warnings about connections: other lines may quote a request's headers.
        builder.Logging.AddProvider(new SerilogLoggerProvider()).AddFilter((category, level) =>
            category == "Microsoft.AspNetCore.Server.Kestrel.Connections" && level >= LogLevel.Warning);
        builder.WebHost.UseKestrelCore().UseSockets(sockets => sockets.CreateBoundListenSocket = _ => listener);
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = options.MaxConnections;
            kestrel.Limits.MaxRequestBodySize = HttpOptions.MaxMessageBytes;
            kestrel.Listen((IPEndPoint)listener.LocalEndPoint!, port => Configure(port, options.Certificate));
        });
        return builder.Build();
    }

    private static void Configure(ListenOptions port, SslStreamCertificateContext? certificate)
    {
        // One request at a time on a connection, so the limit on connections also bounds the commands in flight.
        port.Protocols = HttpProtocols.Http1;
        if (certificate is null)
            return;
        port.UseHttps(new TlsHandshakeCallbackOptions
        {
            OnConnection = _ => new(new SslServerAuthenticationOptions { ServerCertificateContext = certificate }),
        });
    }

    private Task HealthAsync(HttpContext context)
    {
        entrance.Exchange.EnsureDatabase();
        return context.Response.WriteAsJsonAsync(new { Status = "ready" }, JsonForm.Options);
    }

    private async Task StopAsync()
    {
        entrance.Close();
        using var timeout = new CancellationTokenSource(StopTimeout);
        await app.StopAsync(timeout.Token);
        await app.DisposeAsync();
        Metrics.Dispose();
    }

    /// <summary>Replaces the default lifetime, which takes over SIGINT and SIGTERM.</summary>
    private sealed class SignalsLeftAlone : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
