using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>Tells a file that only ends too soon, and is sound up to there, from a malformed one.</summary>
internal static class Faults
{
    public static InputException CutOff(string position, string cause) =>
        new($"{position}: {cause}", new EndOfStreamException());

    public static bool IsCutOff(this InputException fault) => fault.InnerException is EndOfStreamException;

    // Only its words tell the two apart. The project file turns on the check for a missing end.
    public static InputException InGzip(string position, InvalidDataException error) =>
        error.Message.Contains("truncated", StringComparison.Ordinal)
            ? CutOff(position, "the gzip data is cut off")
            : new($"{position}: the gzip data is damaged", error);
}
