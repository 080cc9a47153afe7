using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorExchange.Client;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Commands;

/// <summary>The options of every command that is a client of a running host.</summary>
internal sealed class ConnectionOptions(string defaultAccount = AccountName.Default)
{
    private static readonly TimeSpan ReconnectTimeout = TimeSpan.FromSeconds(30);

    private readonly Option<string> account = new("--account")
    {
        Description = $"The account to act as; `{defaultAccount}` by default.",
        HelpName = "NAME",
    };

    private readonly KeyOption keyFile = new();

    private readonly Option<bool> tls = new("--tls") { Description = "Connect with TLS." };

    private readonly Option<string> trust = new("--trust")
    {
        Description = "Connect with TLS, and trust only this PEM certificate.",
        HelpName = "FILE",
    };

    public Option<string> To { get; } = new("--to")
    {
        Description = $"The running host; {ExchangeClient.DefaultAddress} unless the command says otherwise.",
        HelpName = "HOST:PORT",
    };

    private Option[] All => [To, account, keyFile, tls, trust];

    public void AddTo(Command command) => Array.ForEach(All, command.Add);

    public bool IsGiven(ParseResult given) =>
        Array.Exists(All, option => given.GetResult(option) is { Implicit: false });

    public static async Task<ExchangeClient> ConnectAsync(string address, ExchangeClientOptions options)
    {
        try
        {
            return await ExchangeClient.ConnectAsync(address, options);
        }
        catch (FormatException error)
        {
            throw new InputException($"--to: {error.Message}");
        }
    }

    public Task<ExchangeClient> ConnectAsync(ParseResult given, bool cancelOnDisconnect = false) =>
        ConnectAsync(given.GetValue(To) ?? ExchangeClient.DefaultAddress, Options(given, cancelOnDisconnect));

    public ExchangeClientOptions Options(ParseResult given, bool cancelOnDisconnect)
    {
        var options = new ExchangeClientOptions
        {
            Account = given.GetValue(account) ?? defaultAccount,
            Key = keyFile.Key(given),
            UseTls = given.GetValue(tls),
            TrustedCertificate = given.GetValue(trust) is { } pem ? ReadCertificate(pem) : null,
            ReconnectTimeout = ReconnectTimeout,
            CancelOnDisconnect = cancelOnDisconnect,
            WaitsForEveryPartition = false,
        };
        return AccountName.IsValid(options.Account)
            ? options
            : throw new InputException($"--account: {AccountName.Rule}");
    }

    private static X509Certificate2 ReadCertificate(string path)
    {
        try
        {
            return X509Certificate2.CreateFromPem(File.ReadAllText(path));
        }
        catch (Exception error) when (error is CryptographicException or IOException)
        {
            throw new InputException($"{path}: cannot read a PEM certificate: {error.Message}");
        }
    }
}
