using System.Net;
using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Fix.Failover;
using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Gateways.Fix.Storage.Shared;
using ActorExchange.Gateways.Fix.Transport;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;
using QuickFix.Fields;
using Serilog;

namespace ActorExchange.Gateways.Fix;

/// <summary>The FIX port. It checks each connection's Logon, and hands the connection to its session.</summary>
internal sealed class FixGateway : IAsyncDisposable
{
    private readonly Dictionary<string, IFixSession> sessions = [];
    private readonly FixSettings settings;
    private readonly AccountDirectory accounts;
    private ConnectionStock? stock;
    private TcpAcceptor? listener;

    private FixGateway(FixSettings settings, AccountDirectory accounts) =>
        (this.settings, this.accounts) = (settings, accounts);

    /// <summary>Fails with the cause if a single host's session can no longer keep its state or trade.</summary>
    public Task Completion => Task.WhenAny(sessions.Values.Select(session => session.Completion)).Unwrap();

    /// <summary>
    /// Keeps the sessions' files under <paramref name="dataPath"/>, or with none keeps nothing on disk. A
    /// cluster's node gives its <paramref name="postgres"/> connection string, and any files then move there.
    /// </summary>
    /// <exception cref="IOException">A session's data is refused.</exception>
    public static async Task<FixGateway> StartAsync(
        TcpSite site, FixSettings settings, string? dataPath, ExchangeAccess exchange, string? postgres = null)
    {
        settings.EnsureAccountsIn(exchange.Accounts);
        var gateway = new FixGateway(settings, exchange.Accounts);
        try
        {
            if (postgres is not null)
                SharedFormat.Prepare(gateway.stock = new ConnectionStock(postgres));
            foreach (var party in settings.Counterparties)
            {
                gateway.sessions[party.CompId] = gateway.stock is { } stock
                    ? await SharedSession.StartAsync(party, settings, dataPath, stock, exchange)
                    : await FixSession.StartAsync(party, settings, dataPath, exchange);
            }
        }
        catch
        {
            await gateway.DisposeAsync();
            throw;
        }
        gateway.listener = new TcpAcceptor(site, "FIX", gateway.ServeAsync);
        Log.Information(
            "FIX 4.4 is on {Address:l}, as {CompId:l}, for {Sessions:l}",
            site.Listener.LocalEndPoint!.ToString(),
            settings.CompId,
            string.Join(", ", gateway.sessions.Keys));
        return gateway;
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(sessions.Values.Select(session => session.DisposeAsync().AsTask()));
        if (listener is not null)
            await listener.DisposeAsync();
        stock?.Dispose();
    }

    // Checked here because QuickFIX/n obeys ResetSeqNumFlag, and so wipes the session, before it asks who is calling.
    private async Task ServeAsync(Stream stream, IPEndPoint peer, CancellationToken opening)
    {
        var reader = new FrameReader(stream);
        if (await reader.ReadAsync(opening) is not { } first)
            return;
        var logon = Frame.Parse(first) ?? throw new InvalidDataException("its first message is garbled");
        if (logon.Version != PlainMessages.Version)
        {
            await stream.WriteAsync(OtherVersion.Logout(logon), opening);
            throw new InvalidDataException(OtherVersion.Objection(logon));
        }
        var (session, caller) = Admit(logon);
        reader.SkipsGarbage = true;
        using var wire = new Wire(stream, reader);
        session.Offer(new Arrival(wire, first, caller));
        await wire.RunAsync();
    }

    private (IFixSession Session, Identity Caller) Admit(Frame logon)
    {
        var sender = logon[Tags.SenderCompID] ?? "";
        if (logon.Type != MsgType.LOGON)
            throw new InvalidDataException("its first message is not a Logon");
        if (logon[Tags.TargetCompID] != settings.CompId)
            throw new InvalidDataException($"its TargetCompID is not {settings.CompId}");
        if (!sessions.TryGetValue(sender, out var session))
            throw new InvalidDataException($"host.fix.sessions has no SenderCompID {LineReader.Quote(sender)}");
        try
        {
            return (session, accounts.Authenticate(session.Counterparty.Account, logon[Tags.Password] ?? ""));
        }
        catch (ExchangeException refusal)
        {
            throw new InvalidDataException($"{sender}: {refusal.Message}");
        }
    }
}
