using System.Globalization;
using ActorExchange.Actors.Access;
using Akka.Configuration;
using Serilog;
using Serilog.Events;
using Serilog.Sinks.SystemConsole.Themes;

namespace ActorExchange.Host.Startup;

/// <summary>Sends every log line, Akka's included, to standard error.</summary>
internal static class Logging
{
    public static void Start(Config config)
    {
        var host = SettingsReader.Of(config, "host");
        var level = host.Text("log-level").ToUpperInvariant() switch
        {
            "DEBUG" => LogEventLevel.Debug,
            "INFORMATION" or "INFO" => LogEventLevel.Information,
            "WARNING" => LogEventLevel.Warning,
            "ERROR" => LogEventLevel.Error,
            _ => throw host.Expected("log-level", "debug, information, warning or error"),
        };

        // Akka writes to the console in places whatever its settings say, and standard output is only for results.
        Console.SetOut(Console.Error);
        Log.Logger = new LoggerConfiguration()
            .MinimumLevel.Is(level)
            .WriteTo.Console(
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose,
                theme: ConsoleTheme.None)
            .CreateLogger();
    }
}
