using ActorExchange.Tests.Commands;

namespace ActorExchange.Tests.Releases;

/// <summary>Every setting of each release is still taken, and still read.</summary>
public sealed class SettingTests
{
    [Theory, MemberData(nameof(Release.All), MemberType = typeof(Release))]
    public async Task A_host_and_a_node_take_every_setting(string version)
    {
        using var release = Prepare(version);
        Write(release, "all.conf", [.. release.Lines("settings.txt"), "akka.loglevel = ERROR"]);

        await release.Bench.Start("serve", "--config", "all.conf").AddressAsync();

        // A node has read all of its settings before it asks for its database.
        Assert.Contains("a cluster needs PostgreSQL", await RefusalAsync(release, "all.conf"));
    }

    [Theory, MemberData(nameof(Release.All), MemberType = typeof(Release))]
    public async Task A_bad_value_of_any_setting_is_refused_by_name(string version)
    {
        using var release = Prepare(version);
        var settings = release.Lines("settings.txt");

        await Parallel.ForEachAsync(settings, async (setting, _) =>
        {
            var name = setting.Split(' ')[0];
            Write(release, name, settings.Select(line => line == setting ? $"{name} {{ bad = 1 }}" : line));
            var refusal = (await RefusalAsync(release, name)).Replace("\"", "");
            Assert.True(refusal.Contains($"{name}: ") && !refusal.Contains("unknown setting"), $"{name}\n{refusal}");
        });
    }

    private static Release Prepare(string version)
    {
        var release = new Release(version);
        TlsTests.WriteCertificate(release.Bench, "host");
        return release;
    }

    private static void Write(Release release, string name, IEnumerable<string> settings)
    {
        var port = $"{Release.FreePort()}";
        File.WriteAllLines(release.Bench.PathOf(name), settings.Select(line => line.Replace("7790", port)));
    }

    private static async Task<string> RefusalAsync(Release release, string settings) =>
        (await release.Bench.RunAsync("serve", "--cluster", "--config", settings)).Errors;
}
