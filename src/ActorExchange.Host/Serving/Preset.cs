using ActorExchange.Client;
using ActorExchange.Host.Startup;
using Akka.Configuration;

namespace ActorExchange.Host.Serving;

/// <summary>The settings of a ready-made market. They hold no data directory's accounts, so it is a sandbox.</summary>
internal static class Preset
{
    public static Config Load(string name, string? configPath)
    {
        var preset = Hocon.BuiltIn(typeof(Preset).Assembly, name).WithFallback(Configuration.BuiltIn);
        return configPath is null ? preset : Configuration.Read(configPath).WithFallback(preset);
    }
}
