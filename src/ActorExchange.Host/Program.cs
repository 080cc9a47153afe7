using ActorExchange.Host.Commands;
using ActorExchange.Host.Startup;

var program = new Command("exchange", "ActorExchange: a matching engine on Akka.NET.")
{
    ServeCommand.Create(),
    SendCommand.Create(),
    RunCommand.Create(),
    BookCommand.Create(),
    HaltCommand.CreateHalt(),
    HaltCommand.CreateResume(),
    AccountCommand.Create(),
    ExportCommand.Create(),
    StatusCommand.Create(),
    ClusterCommand.Create(),
    EngineCommand.Create(),
    ReplayCommand.Create(),
    GenerateCommand.Create(),
    BenchCommand.Create(),
};
return await CommandLine.RunAsync(program, args);
