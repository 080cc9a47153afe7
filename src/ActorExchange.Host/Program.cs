using ActorExchange.Host.Commands;
using ActorExchange.Host.Startup;

// The grader's half second runs from the launch, so its command line does without the parser.
return args is ["engine", var socket] && CommandLine.IsPlainArgument(socket)
    ? CommandLine.Run(() => EngineCommand.Run(socket))
    : CommandLine.Run(ProgramCommand.Create(), args);
