using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using ActorExchange.Client.Remote;
using ActorExchange.Gateways;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport;
using Serilog;

namespace ActorExchange.Cluster;

/// <summary>
/// Akka.Remote's transport between nodes, with the bytes and settings of Akka's own. That one shuts its ActorSystem
/// down when a TLS handshake fails, so whatever took a dead node's port would stop every healthy node.
/// </summary>
internal sealed class NodeTransport : Transport
{
    private const int MaxConnections = 1024;

    private readonly TaskCompletionSource<IAssociationEventListener> listener =
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    private readonly TaskCompletionSource stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ClusterSettings settings;
    private readonly SslStreamCertificateContext? certificate;
    private readonly Address self;

    public NodeTransport(ActorSystem system, Config config)
    {
        (System, Config, settings) = (system, config, system.Settings.Setup.Get<Site>().Value.Settings);
        if (settings.Certificate is { } own)
            certificate = SslStreamCertificateContext.Create(own, additionalCertificates: null, offline: true);
        (SchemeIdentifier, MaximumPayloadBytes) = (settings.Scheme, config.GetByteSize("maximum-frame-size")!.Value);
        self = new Address(
            SchemeIdentifier,
            system.Name,
            config.GetString("public-hostname") is { Length: > 0 } name ? name : StreamTransport.HostOf(settings.Self),
            config.GetInt("public-port") is > 0 and var port ? port : settings.Self.Port);
    }

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen()
    {
        _ = AcceptAsync(TcpPort.Listen(settings.Self));
        return Task.FromResult((self, listener));
    }

    public override bool IsResponsibleFor(Address remote) => true;

    public override async Task<AssociationHandle> Associate(Address remoteAddress)
    {
        var (host, port) = (remoteAddress.Host!.Trim('[', ']'), remoteAddress.Port!.Value);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        using var timeout = new CancellationTokenSource(Config.GetTimeSpan("connection-timeout"));
        try
        {
            await socket.ConnectAsync(host, port, timeout.Token);
            var stream = await SecureAsync(new NetworkStream(socket, ownsSocket: true), host, port, timeout.Token);
            var frames = FramesOn(stream);
            _ = CloseAtTheEndAsync(frames);
            return new StreamAssociation(self, remoteAddress, frames);
        }
        catch (Exception error)
        {
            // Akka leaves this address alone for a moment, and then tries again.
            socket.Dispose();
            throw new InvalidAssociationException(error is OperationCanceledException ? "no answer" : error.Message);
        }
    }

    public override Task<bool> Shutdown()
    {
        stopped.TrySetResult();
        return Task.FromResult(true);
    }

    // What waits for a slow node is bounded by its sessions' windows, so Akka may keep it.
    private FrameConnection FramesOn(Stream stream) =>
        new(stream) { MaxFrameBytes = (int)MaximumPayloadBytes, PushesBack = true };

    private async Task AcceptAsync(Socket port)
    {
        using (port)
        await using (new TcpAcceptor(new TcpSite(port, Certificate: null, MaxConnections), "the cluster", ServeAsync))
            await stopped.Task;
    }

    private async Task ServeAsync(Stream stream, IPEndPoint peer, CancellationToken opening)
    {
        if (certificate is not null)
        {
            var secure = new SslStream(stream, leaveInnerStreamOpen: false, IsNode);
            await secure.AuthenticateAsServerAsync(
                new() { ServerCertificateContext = certificate, ClientCertificateRequired = true }, opening);
            stream = secure;
        }
        var (frames, from) = (FramesOn(stream), self.WithHost(StreamTransport.HostOf(peer)).WithPort(peer.Port));
        (await listener.Task.WaitAsync(opening))
            .Notify(new InboundAssociation(new StreamAssociation(self, from, frames)));
        await CloseAtTheEndAsync(frames);
    }

    private async Task<Stream> SecureAsync(Stream plain, string host, int port, CancellationToken timeout)
    {
        if (certificate is null)
            return plain;
        var secure = new SslStream(plain, leaveInnerStreamOpen: false, IsNode);
        try
        {
            await secure.AuthenticateAsClientAsync(
                new() { TargetHost = host, ClientCertificateContext = certificate }, timeout);
            return secure;
        }
        catch (AuthenticationException error)
        {
            Log.Warning("What listens at {Host:l}:{Port} is not a node of ours: {Cause:l}", host, port, error.Message);
            throw;
        }
    }

    private bool IsNode(object stream, X509Certificate? peer, X509Chain? chain, SslPolicyErrors errors) =>
        settings.Trusts(peer as X509Certificate2);

    private async Task CloseAtTheEndAsync(FrameConnection frames)
    {
        await Task.WhenAny(frames.Closed, stopped.Task);
        frames.Close();
        await frames.Closed;
    }

    /// <summary>Hands the transport its settings.</summary>
    internal sealed class Site(ClusterSettings settings) : Setup
    {
        public ClusterSettings Settings => settings;
    }
}
