using System.CommandLine;
using System.Text;
using ActorExchange.Actors.Settings;
using ActorExchange.Client;
using ActorExchange.Protocol.Text;
using Akka.Configuration;

namespace ActorExchange.Host.Startup;

/// <summary>The built-in settings under the user's own file.</summary>
internal static class Configuration
{
    private const int MaxCharacters = 64 << 20;

    public static Option<string> Option() =>
        new("--config") { Description = "A HOCON file that overrides the built-in settings.", HelpName = "FILE" };

    public static Config Load(string? path)
    {
        var builtIn = Hocon.BuiltIn(typeof(Configuration).Assembly, "host.conf");
        return path is null ? builtIn : Read(path).WithFallback(builtIn);
    }

    public static Config Read(string path)
    {
        using var reader = LineReader.Open(path);
        return Read(reader);
    }

    public static Config Read(LineReader reader)
    {
        var (text, path) = (new StringBuilder(), reader.Name);
        while (reader.TryReadLine(out var line))
        {
            if (text.Append(line).Append('\n').Length > MaxCharacters)
                throw reader.Error("a settings file holds at most 64 MB");
        }
        HoconSyntax.CheckBrackets(text.ToString(), path);
        var config = Parse(text.ToString(), path);
        foreach (var (key, _) in config.IsEmpty ? [] : config.AsEnumerable())
        {
            if (key is not ("exchange" or "host" or "akka"))
                throw new SettingsException(
                    $"{path}: unknown setting {LineReader.Quote(key)}; expected exchange, host or akka");
        }
        return config;
    }

    private static Config Parse(string text, string path)
    {
        try
        {
            return ConfigurationFactory.ParseString(text);
        }
        catch (Exception error)
        {
            // Akka's parser throws whatever it runs into.
            throw new SettingsException($"{path}: not valid HOCON: {error.Message.ReplaceLineEndings(" ")}");
        }
    }
}
