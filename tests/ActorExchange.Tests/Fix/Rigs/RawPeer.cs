using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using ActorExchange.Gateways.Fix.Transport;

namespace ActorExchange.Tests.Fix;

/// <summary>A bare connection, for what a well-behaved FIX engine would not send.</summary>
internal sealed class RawPeer : IDisposable
{
    private readonly TcpClient socket = new();
    private readonly Stream stream;
    private readonly FrameReader reader;
    private readonly string compId;

    public RawPeer(string address, string compId = "CLIENT1", string? trustedPem = null)
    {
        this.compId = compId;
        socket.Connect(IPEndPoint.Parse(address));
        stream = trustedPem is null ? socket.GetStream() : Secure(socket.GetStream(), trustedPem);
        reader = new FrameReader(stream);
    }

    public int NextNumber { get; set; } = 1;

    public string Frame(string fields, string version = "FIX.4.4")
    {
        var parts = FixText.Completed(fields).Split(' ');
        var header = $"49={compId} 56=EXCHANGE 34={NextNumber++} 52={FixText.Time(DateTime.UtcNow)}";
        return FixText.Frame(string.Join(' ', [parts[0], header, .. parts[1..]]), version);
    }

    /// <summary>Sends messages in one write.</summary>
    public Task SendAsync(params string[] messages) =>
        WriteAsync(string.Concat(messages.Select(fields => Frame(fields))));

    public Task WriteAsync(string text) => stream.WriteAsync(Encoding.Latin1.GetBytes(text)).AsTask().Soon();

    /// <summary>Writes until the gateway hangs up.</summary>
    public Task FloodAsync(Func<string> next) => Assert.ThrowsAsync<IOException>(async () =>
    {
        for (var sent = 0L; sent < 1L << 28;)
        {
            var bytes = Encoding.Latin1.GetBytes(next());
            await stream.WriteAsync(bytes).AsTask().Soon();
            sent += bytes.Length;
        }
    });

    public async Task LogOnAsync(int heartbeat = 30)
    {
        await SendAsync($"35=A 98=0 108={heartbeat} 141=Y");
        await ExpectAsync("35=A 34=1 141=Y");
    }

    /// <summary>Logs on over a new connection with the next number, and checks the number of the answer.</summary>
    public async Task<RawPeer> MoveToAsync(string address, int answer)
    {
        var next = new RawPeer(address, compId) { NextNumber = NextNumber };
        await next.AskAsync("35=A 98=0 108=3600", $"35=A 34={answer} 141=");
        return next;
    }

    public Task<FixText> ExpectAsync(params string[] patterns) => FixText.ExpectAsync(
        async () => new FixText(await NextAsync() ?? throw new EndOfStreamException("the gateway hung up")), patterns);

    public async Task<FixText> AskAsync(string request, params string[] patterns)
    {
        await SendAsync(request);
        return await ExpectAsync(patterns);
    }

    /// <summary>Sends a message again under its old number.</summary>
    public async Task ResendAsync(int number, string fields)
    {
        (var next, NextNumber) = (NextNumber, number);
        var header = $" 43=Y 122={FixText.Time(DateTime.UtcNow.AddSeconds(-1))}";
        await SendAsync(fields.Insert(fields.IndexOf(' '), header));
        NextNumber = next;
    }

    public async Task LogOutAsync()
    {
        await AskAsync("35=5", "35=5");
        await ExpectHangUpAsync();
    }

    public async Task ExpectHangUpAsync() => Assert.Null(await NextAsync());

    /// <summary>Reads until the gateway hangs up.</summary>
    public async Task DrainAsync()
    {
        while (await NextAsync() is not null)
            continue;
    }

    public void Dispose()
    {
        stream.Dispose();
        socket.Dispose();
    }

    private static SslStream Secure(Stream plain, string trustedPem)
    {
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.ImportFromPemFile(trustedPem);
        var secure = new SslStream(plain);
        secure.AuthenticateAsClient(
            new SslClientAuthenticationOptions { TargetHost = "127.0.0.1", CertificateChainPolicy = trust });
        return secure;
    }

    private async Task<string?> NextAsync()
    {
        try
        {
            return await reader.ReadAsync(default).AsTask().Soon();
        }
        catch (IOException)
        {
            return null;
        }
    }
}
