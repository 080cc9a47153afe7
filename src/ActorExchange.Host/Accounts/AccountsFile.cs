using ActorExchange.Actors.Access;
using ActorExchange.Actors.Settings;
using ActorExchange.Host.Startup;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Sessions;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Accounts;

/// <summary>A HOCON file to which accounts are added. It only grows: a later line overrides an earlier one.</summary>
internal sealed class AccountsFile : IDisposable
{
    private readonly string path;
    private readonly FileStream file;
    private readonly byte[] before;

    /// <summary>Opens or creates the file, and keeps others from it until it is disposed.</summary>
    public AccountsFile(string path)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.OpenOrCreate,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        (this.path, file) = (path, new FileStream(path, options));
        before = new byte[file.Length];
        file.ReadExactly(before);
    }

    public AccountDirectory Accounts => Parse(before);

    /// <summary>Runs work on settings files, again for up to ten seconds while another command holds one.</summary>
    public static async Task<T> InTurnAsync<T>(Func<T> work)
    {
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return work();
            }
            catch (Exception error) when (attempt < 200 && DataDirectory.IsLocked(error.GetBaseException()))
            {
                await Task.Delay(Random.Shared.Next(100));
            }
        }
    }

    public void Add(Identity account)
    {
        var (name, hash) = (Quote(account.Account), account.KeyHash);
        var isOperator = account.Role == Role.Operator ? "on" : "off";
        var line = Encode($"exchange.accounts {{ {name} {{ key-hash = \"{hash}\", operator = {isOperator} }} }}\n");

        // First in memory, since nothing may follow the braces of a file that is wrapped in them.
        Parse([.. before, .. line]);
        try
        {
            file.Write(line);
            file.Flush(flushToDisk: true);
        }
        catch (IOException)
        {
            file.SetLength(before.Length);
            throw;
        }
    }

    public void Dispose() => file.Dispose();

    /// <summary>Plain ASCII, which reads the same in any encoding. Nothing is substituted inside quotes.</summary>
    private static string Quote(string name) =>
        $"\"{string.Concat(name.Select(c => c is '"' or '\\' or > '~' ? $"\\u{(int)c:x4}" : c.ToString()))}\"";

    private AccountDirectory Parse(byte[] text)
    {
        using var reader = new LineReader(new MemoryStream(text), path);
        return new ExchangeSettings(Configuration.Read(reader)).Accounts;
    }

    /// <summary>In the file's own encoding, and on a line of its own.</summary>
    private byte[] Encode(string line)
    {
        var encoding = TextDecoder.Detect(before);
        var isAtLineStart = before.Length == 0 || before.AsSpan().EndsWith(encoding.GetBytes("\n"));
        return encoding.GetBytes(isAtLineStart ? line : "\n" + line);
    }
}
