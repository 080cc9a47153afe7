using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ActorExchange.Matching;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Gateways.Http.Json;

/// <summary>How answers are written. Decimals and ids are strings, since JavaScript rounds numbers.</summary>
internal static class JsonForm
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters =
        {
            new AsText<decimal>(number => number.ToString(CultureInfo.InvariantCulture)),
            new AsText<ulong>(id => id.ToString(CultureInfo.InvariantCulture)),

            // Always seven decimals, so that times sort as text.
            new AsText<DateTimeOffset>(time => time.UtcDateTime.ToString("O", CultureInfo.InvariantCulture)),
            new AsText<Reason>(ReasonText.Of),
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower),
        },
    };

    private sealed class AsText<T>(Func<T, string> text) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException($"Requests are read by {nameof(Fields)}.");

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(text(value));
    }
}
