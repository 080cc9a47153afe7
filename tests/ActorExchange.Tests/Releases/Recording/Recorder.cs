using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ActorExchange.Tests.Releases;

/// <summary>Writes a release's fixtures with the build that it runs in. <c>Releases/README.md</c> says how.</summary>
internal static class Recorder
{
    private static readonly JsonSerializerOptions Readable =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static async Task<int> Main(string[] arguments)
    {
        if (arguments is not [var version] || !Directory.Exists(Release.FolderOf(version))
            || File.Exists(Path.Combine(Release.FolderOf(version), "accounts.conf")))
        {
            await Console.Error.WriteLineAsync("Give a version that is not yet recorded: see Releases/README.md.");
            return 2;
        }

        await AddAccountsAsync(Release.FolderOf(version));
        await RecordTrafficAsync(version, "library.frames", ClientScenes.UseTheLibraryAsync);
        await RecordTrafficAsync(version, "tell-and-ask.frames", ClientScenes.TellAndAskAsync);
        using (var release = new Release(version))
            await ClusterScene.RecordAsync(release);
        using (var release = new Release(version))
        {
            await File.WriteAllLinesAsync(release.PathOf("commands.txt"), await UsesAsync(release.Bench, []));
            await using var web = await WebSteps.StartAsync(release);
            await Transcript.RecordAsync(
                release.PathOf("http.txt"),
                async step => [.. (await web.TakeAsync(step)).Select(answer => answer.ToJsonString(Readable))]);
            await File.WriteAllLinesAsync(release.PathOf("metrics.txt"), await web.MetricsAsync());
        }
        return 0;
    }

    private static async Task AddAccountsAsync(string folder)
    {
        using var bench = new Workbench();
        string[] accounts =
        [
            "alice trader", "bob replaced", "boss operator --operator", "bob trader --replace", "Łukasz trader",
            "a.b'$c trader",
        ];
        var keys = new List<string>();
        foreach (var words in accounts.Select(account => account.Split(' ')))
        {
            var (_, key, _) = await bench.RunAsync(["account", "add", words[0], .. words[2..]]);
            keys.Add($"{words[0]} {words[1]} {key.Trim()}");
        }
        await File.WriteAllLinesAsync(Path.Combine(folder, "keys.txt"), keys);
        File.Copy(bench.PathOf("exchange-data/accounts.conf"), Path.Combine(folder, "accounts.conf"));
    }

    private static async Task RecordTrafficAsync(string version, string name, Func<Release, RecordingProxy, Task> scene)
    {
        using var release = new Release(version);
        using var proxy = new RecordingProxy((await release.ServeAsync()).Address);
        await scene(release, proxy);
        await File.WriteAllLinesAsync(release.PathOf(name), await proxy.TakeAsync());
    }

    /// <summary>From its help: a command alone and with each flag, or else its subcommands likewise.</summary>
    private static async Task<List<string>> UsesAsync(Workbench bench, string[] command)
    {
        var (_, help, _) = await bench.RunAsync([.. command, "--help"]);
        var uses = new List<string>();
        if (help.Split("\nCommands:") is [_, var subcommands])
        {
            foreach (var name in Find(subcommands, @"^  (\S+)"))
                uses.AddRange(await UsesAsync(bench, [.. command, name]));
            return uses;
        }

        var usage = Find(help, @"^  exchange (.*) \[options\]").Single();
        var least = Regex.Replace(usage, @" \[.*\]|\.\.\.", "");
        var most = Regex.Replace(usage, @"(<\w+>)\.\.\.", "$1 $1").Replace("[", "").Replace("]", "");
        var flags = Find(help, @"^  (--\S+(?: <\S+>)?)")
            .Select(flag => flag.StartsWith("--cluster-port", StringComparison.Ordinal) ? $"--cluster {flag}" : flag);
        return [.. new[] { least, most }.Distinct(), .. flags.Select(flag => $"{least} {flag}")];
    }

    private static IEnumerable<string> Find(string text, string pattern) =>
        Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value);
}
