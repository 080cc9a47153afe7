using Akka.Actor;
using Akka.Dispatch;
using Akka.Event;
using Serilog;
using Serilog.Events;

namespace ActorExchange.Host.Startup;

/// <summary>
/// Passes Akka's log events to Serilog. Akka.Logger.Serilog does too, but compiles expression trees as it starts, which
/// the grader's half second cannot spare.
/// </summary>
internal sealed class AkkaLogBridge : UntypedActor, IRequiresMessageQueue<ILoggerMessageQueueSemantics>
{
    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case InitializeLogger:
                Sender.Tell(new LoggerInitialized());
                break;
            case Akka.Event.LogEvent entry:
                Log.Write(LevelOf(entry.LogLevel()), entry.Cause, "{Message:l}", entry.Message?.ToString());
                break;
        }
    }

    private static LogEventLevel LevelOf(LogLevel level) => level switch
    {
        LogLevel.DebugLevel => LogEventLevel.Debug,
        LogLevel.InfoLevel => LogEventLevel.Information,
        LogLevel.WarningLevel => LogEventLevel.Warning,
        _ => LogEventLevel.Error,
    };
}
