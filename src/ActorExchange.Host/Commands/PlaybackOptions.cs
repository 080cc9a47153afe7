using System.CommandLine;
using System.Globalization;
using ActorExchange.Host.Playback;
using ActorExchange.Host.Playback.Survey;

namespace ActorExchange.Host.Commands;

/// <summary>The options that <c>playback</c> and <c>serve --playback</c> share.</summary>
internal sealed class PlaybackOptions
{
    public Option<string> Symbol { get; } = new("--symbol")
    {
        Description = "The instrument to play from a file of several, or a name where the file has none.",
        HelpName = "S",
    };

    public Option<double?> Speed { get; } = new("--speed")
    {
        Description = "How many times faster than it was recorded, or `max`; 1 by default.",
        HelpName = "N|max",
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (text.Equals("max", StringComparison.OrdinalIgnoreCase))
                return double.PositiveInfinity;
            if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var speed) && speed > 0)
                return speed;
            result.AddError("--speed takes a number above 0, such as 10 or 0.5, or max.");
            return null;
        },
    };

    public double SpeedOf(ParseResult given) => given.GetValue(Speed) ?? 1;

    public Recording Check(string path, ParseResult given) =>
        Recording.Check(path, given.GetValue(Symbol), Progress.OnStandardError());
}
