using ActorExchange.Host.Commands;
using ActorExchange.Host.Startup;

return await CommandLine.RunAsync(ProgramCommand.Create(), args);
