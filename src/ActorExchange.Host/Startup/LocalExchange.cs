using System.Reflection;
using ActorExchange.Actors;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using Akka.Actor;
using Akka.Configuration;

namespace ActorExchange.Host.Startup;

/// <summary>Starts the exchange of a command that keeps nothing and has no sessions.</summary>
internal static class LocalExchange
{
    /// <summary>Its ActorSystem lasts as long as the process.</summary>
    public static Task<Exchange> StartAsync(string? configPath, IReportSink output)
    {
        var config = Configuration.Load(configPath);
        var parts = new ExchangeParts(new ExchangeSettings(config)) { Sinks = [output], HasSessions = false };
        Logging.Start(config);
        return Exchange.StartAsync(CreateSystem(config), parts);
    }

    public static ActorSystem CreateSystem(Config config) => StartAkka(() => ActorSystem.Create("core", config));

    /// <summary>Runs what makes an ActorSystem. Akka throws whatever it runs into when a setting is wrong.</summary>
    public static T StartAkka<T>(Func<T> create)
    {
        try
        {
            return create();
        }
        catch (Exception error) when (error is ConfigurationException or FormatException or ArgumentException
            or NotSupportedException or TypeLoadException or TargetInvocationException or NullReferenceException)
        {
            var cause = (error is TargetInvocationException ? error.GetBaseException() : error) switch
            {
                NullReferenceException => "one is empty, or is a single value where a block belongs",
                var known => known.Message.ReplaceLineEndings(" "),
            };
            throw new SettingsException($"a setting under akka is wrong: {cause}");
        }
    }

    /// <summary>
    /// Waits for work that uses the exchange. If the exchange fails first, that is the cause that is thrown.
    /// </summary>
    public static async Task WatchAsync(this Exchange exchange, Task work)
    {
        if (await Task.WhenAny(work, exchange.Completion) != work || work.IsCanceled
            || work.Exception?.InnerException is OperationCanceledException)
            await exchange.Completion;
        await work;
    }
}
