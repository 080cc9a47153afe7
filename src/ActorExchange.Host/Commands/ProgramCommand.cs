using ActorExchange.Host.Commands.Operating;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange</c> itself, with every command under it.</summary>
internal static class ProgramCommand
{
    public static Command Create() => new("exchange", "ActorExchange: a matching engine on Akka.NET.")
    {
        ServeCommand.Create(),
        SendCommand.Create(),
        RunCommand.Create(),
        PlaybackCommand.Create(),
        BookCommand.Create(),
        TradingCommand.CreateHalt(),
        TradingCommand.CreateResume(),
        TradingCommand.CreateAuction(),
        TradingCommand.CreateUncross(),
        AccountCommand.Create(),
        AssetCommand.Create(),
        InstrumentCommand.Create(),
        ExportCommand.Create(),
        StatusCommand.Create(),
        ClusterCommand.Create(),
        EngineCommand.Create(),
        ReplayCommand.Create(),
        GenerateCommand.Create(),
        BenchCommand.Create(),
    };
}
