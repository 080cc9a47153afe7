using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace ActorExchange.Protocol.Operating;

/// <summary>Accounts' keys. They are 256 random bits, so a plain hash of one cannot be guessed back.</summary>
internal static class Keys
{
    private const string HashPrefix = "sha256:";

    public static string New() => "ax_" + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    public static string Hash(string key) =>
        HashPrefix + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    public static bool IsHash(string text) =>
        text.StartsWith(HashPrefix, StringComparison.Ordinal) && text.Length == HashPrefix.Length + 64;
}
