using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;
using Akka.Configuration;
using Akka.Configuration.Hocon;

namespace ActorExchange.Actors.Access;

/// <summary>Reads one block of HOCON strictly: a bad value or an unknown key is an error that gives its path.</summary>
internal sealed class SettingsReader(Config config, string path)
{
    public static SettingsReader Of(Config root, string path) =>
        new(root.GetValue(path) is { } value && value.IsObject() ? root.GetConfig(path) : throw NotABlock(path), path);

    /// <summary>A block that comes from no file. Nothing in its values is parsed as HOCON.</summary>
    public static SettingsReader Of(IReadOnlyDictionary<string, string> values, string path)
    {
        var (block, root) = (new HoconObject(), new HoconValue());
        foreach (var (key, value) in values)
            block.GetOrCreateKey(key).NewValue(new HoconLiteral { Value = value });
        root.NewValue(block);
        return new SettingsReader(new Config(new HoconRoot(root)), path);
    }

    public bool Has(string key) => config.HasPath(key);

    public SettingsReader Block(string key) =>
        config.GetValue(key)?.IsObject() == true
            ? new(config.GetConfig(key), $"{path}.{key}")
            : throw NotABlock($"{path}.{key}");

    /// <summary>The blocks inside a block whose keys are users' names, which may hold dots.</summary>
    public List<(string Name, SettingsReader Block)> Named(string key)
    {
        var blocks = new List<(string, SettingsReader)>();
        foreach (var (name, value) in config.GetValue(key)?.GetObject()?.Items ?? throw NotABlock($"{path}.{key}"))
        {
            var inner = $"{path}.{key}.\"{name}\"";
            blocks.Add(
                (name, value.IsObject() ? new(new Config(new HoconRoot(value)), inner) : throw NotABlock(inner)));
        }
        return blocks;
    }

    public SettingsReader Only(params string[] keys)
    {
        foreach (var (key, _) in config.AsEnumerable())
        {
            if (Array.IndexOf(keys, key) < 0)
                throw Bad(
                    key, $"unknown setting; expected {string.Join(", ", keys)} (put a name with a dot in quotes)");
        }
        return this;
    }

    public string Text(string key) =>
        config.GetValue(key) is { } value && !value.IsObject() && value.GetString() is { } text
            ? text
            : throw Bad(key, "needs a single value");

    public string[] List(string key) =>
        config.GetValue(key) is { } value && (value.IsArray() || value.IsEmpty || value.GetString() is null or "")
            ? [.. config.GetStringList(key, [])]
            : throw Bad(key, "needs a list in square brackets");

    /// <summary>
    /// A certificate with its key, from the PEM files that two settings name. One file may hold both.
    /// </summary>
    public X509Certificate2 Certificate(string certificateKey, string keyKey)
    {
        try
        {
            using var pem = X509Certificate2.CreateFromPemFile(
                Text(certificateKey), Text(keyKey) is { Length: > 0 } key ? key : null);

            // Through PKCS#12, because Windows cannot serve TLS with a key that came straight from PEM.
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
        }
        catch (Exception error)
            when (error is CryptographicException or IOException or ArgumentException or UnauthorizedAccessException)
        {
            throw Bad($"cannot load the certificate and its key: {error.Message}");
        }
    }

    public bool Flag(string key) => Text(key).ToUpperInvariant() switch
    {
        "ON" or "TRUE" or "YES" => true,
        "OFF" or "FALSE" or "NO" => false,
        _ => throw Expected(key, "on or off"),
    };

    public int Count(string key, int min = 1, int max = int.MaxValue) =>
        NumberText.TryParse(Text(key), out var count) && count.Scale == 0 && count.Units >= min && count.Units <= max
            ? (int)count.Units
            : throw Expected(key, $"a whole number from {min} to {max}");

    public Amount Number(string key) =>
        NumberText.TryParse(Text(key), out var amount) && amount != Amount.OutOfRange
            ? amount
            : throw Expected(key, "a number of up to 18 digits, like 0.01");

    /// <summary>With its sign or without.</summary>
    public decimal Percent(string key) => NumberText.TryParse(Text(key).AsSpan().TrimEnd("% "), out var amount)
        ? amount.ToDecimal()
        : throw Expected(key, "a percentage, like 5 or 2.5%");

    public TimeSpan Duration(string key)
    {
        try
        {
            if (Text(key).Length > 0
                && config.GetTimeSpan(key, allowInfinite: false) is { TotalSeconds: >= 1 } duration)
                return duration;
        }
        catch (Exception error) when (error is FormatException or OverflowException or ArgumentException)
        {
            // Reported below, with the path.
        }
        throw Expected(key, "a duration of at least 1s, like 5s or 24h");
    }

    public SettingsException Expected(string key, string what) =>
        Bad(key, $"{LineReader.Quote(Text(key))} is not {what}");

    public SettingsException Bad(string key, string cause) => new($"{path}.{key}: {cause}");

    public SettingsException Bad(string cause) => new($"{path}: {cause}");

    private static SettingsException NotABlock(string path) => new($"{path}: needs a block in braces");
}
