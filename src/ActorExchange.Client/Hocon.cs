using System.Reflection;
using Akka.Configuration;

namespace ActorExchange.Client;

/// <summary>Reads the files of <c>hocon/</c> that are built into an assembly.</summary>
internal static class Hocon
{
    public static Config BuiltIn(Assembly assembly, string name)
    {
        using var reader = new StreamReader(
            assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException("not built in", name));
        return ConfigurationFactory.ParseString(reader.ReadToEnd());
    }
}
