using System.CommandLine;
using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Host.Settings;
using ActorExchange.Protocol.Text;
using Akka.Configuration;
using Akka.Configuration.Hocon;

namespace ActorExchange.Host.Startup;

/// <summary>The built-in settings under the user's own file.</summary>
internal static class Configuration
{
    public static Config BuiltIn { get; } = Hocon.BuiltIn(typeof(Configuration).Assembly, "host.conf");

    public static Option<string> Option() =>
        new("--config") { Description = "A HOCON file that overrides the built-in settings.", HelpName = "FILE" };

    public static Config Load(string? path) => Load(path, out _);

    /// <param name="path">The value of <c>--config</c>, if it was given.</param>
    /// <param name="own">The user's file alone.</param>
    public static Config Load(string? path, out Config own)
    {
        own = path is null ? Config.Empty : Read(path);
        return own.IsEmpty ? BuiltIn : own.WithFallback(BuiltIn);
    }

    public static Config Read(string path)
    {
        using var reader = LineReader.Open(path);
        return Read(reader);
    }

    public static Config Read(LineReader reader) => Read(reader, Environment.GetEnvironmentVariable, Console.Error);

    public static Config Read(LineReader reader, Func<string, string?> environment, TextWriter warnings)
    {
        var root = new BlockNode(new Place(reader.Name, 1));
        new HoconFiles(warnings).Read(reader, root, []);
        var resolver = new HoconResolver(root, environment);
        var config = resolver.Resolve();
        foreach (var (key, value) in config.Root.GetObject().Items)
        {
            var file = root.Fields[key].Place.Path;
            if (key is "akka")
                RequireShape(value, AkkaDefaults(config).GetValue(key), key, file);
            else if (key is not ("exchange" or "host") && !resolver.Used.Contains(key))
                throw new SettingsException(
                    $"{file}: unknown setting {LineReader.Quote(key)}; expected exchange, host or akka");
        }
        return config;
    }

    private static Config AkkaDefaults(Config own)
    {
        var defaults = BuiltIn.WithFallback(ConfigurationFactory.Default());
        return own.GetValue("akka").GetObject()?.GetKey("cluster") is null
            ? defaults
            : defaults.WithFallback(ClusterDefaults());
    }

    // Apart, so that the cluster's assembly is loaded only for a file that has settings for it.
    private static Config ClusterDefaults() =>
        ConfigurationFactory.FromResource<Akka.Cluster.Cluster>("Akka.Cluster.Configuration.Cluster.conf");

    // Akka reads its own settings unchecked, and fails with no word of which one had the wrong shape.
    private static void RequireShape(HoconValue value, HoconValue usual, string path, string file)
    {
        // A dispatcher may be given as the name of another.
        if (path.EndsWith("dispatcher", StringComparison.Ordinal) && value.GetString() is not null)
            return;
        if (usual.IsObject() != value.IsObject() || (usual.GetString() is { Length: > 0 } && value.GetString() is null))
        {
            throw new SettingsException(
                $"{file}: {path}: needs {(usual.IsObject() ? "a block in braces" : "a single value")}");
        }
        foreach (var (key, inner) in value.GetObject()?.Items ?? [])
        {
            if (usual.GetChildObject(key) is { } known)
                RequireShape(inner, known, $"{path}.{key}", file);
        }
    }
}
