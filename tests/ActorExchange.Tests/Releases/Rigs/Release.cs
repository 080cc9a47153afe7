using System.Net.NetworkInformation;
using ActorExchange.Client;

namespace ActorExchange.Tests.Releases;

/// <summary>A release's fixtures, and a scratch folder that is set up as its user left it.</summary>
internal sealed class Release : IDisposable
{
    private static readonly string Folders = Path.Combine(Workbench.Root, "tests", "ActorExchange.Tests", "Releases");

    private readonly string folder;

    public Release(string version)
    {
        folder = FolderOf(version);
        Directory.CreateDirectory(Bench.PathOf("exchange-data"));
        File.Copy(PathOf("accounts.conf"), Bench.PathOf("exchange-data/accounts.conf"));
        File.Copy(PathOf("venue.conf"), Bench.PathOf("venue.conf"));
        foreach (var (account, _, key) in Keys.Where(key => key.Role != "replaced"))
            Bench.Write($"{account}.key", key);
    }

    public static TheoryData<string> All =>
        [.. new DirectoryInfo(Folders).GetDirectories().Select(it => it.Name).Where(name => char.IsDigit(name[0]))];

    public Workbench Bench { get; } = new();

    public IEnumerable<(string Account, string Role, string Key)> Keys =>
        Lines("keys.txt").Select(line => line.Split(' ')).Select(words => (words[0], words[1], words[2]));

    public static string FolderOf(string version) => Path.Combine(Folders, version);

    /// <summary>A port for a node, below the range that the system hands out.</summary>
    public static int FreePort() => Enumerable.Range(10_000, 10_000)
        .Except(IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Select(listener => listener.Port))
        .Shuffle().First();

    public string PathOf(string name) => Path.Combine(folder, name);

    public string[] Lines(string name)
    {
        var lines = File.ReadAllLines(PathOf(name));
        Assert.NotEmpty(lines);
        return lines;
    }

    public string KeyOf(string account) => File.ReadAllText(Bench.PathOf($"{account}.key"));

    public ExchangeClientOptions LoginOf(string account) => new() { Account = account, Key = KeyOf(account) };

    /// <summary>Starts a durable single host.</summary>
    public Task<(RunningProgram Host, string Address)> ServeAsync(params string[] arguments) =>
        Bench.ServeDurablyAsync(["--config", "venue.conf", .. arguments]);

    public void Dispose() => Bench.Dispose();
}
