using System.Threading.Channels;
using ActorExchange.Actors;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Grader.Running;
using ActorExchange.Grader.Scripts;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;
using Akka.Actor;

namespace ActorExchange.Replay;

/// <summary>A fresh exchange behind the socket gateway's frames and lines, with a queue where the socket was.</summary>
internal sealed class InProcessEngine : IEngine, IReportSink
{
    private readonly Channel<ScriptCommand> commands = Channel.CreateBounded<ScriptCommand>(CommandBatch.MaxCommands);
    private readonly bool anyClientMayCancel;
    private readonly Task serving;
    private string? rejection;

    /// <param name="system">Where the actors run. Its <c>exchange</c> settings apply.</param>
    /// <param name="anyClientMayCancel">Lets a cancel work from any connection.</param>
    public InProcessEngine(ActorSystem system, bool anyClientMayCancel = false)
    {
        var settings = new ExchangeSettings(system.Settings.Config);
        this.anyClientMayCancel = anyClientMayCancel;
        (Output, var lines) = OutputPipe.Open();
        var parts = new ExchangeParts(settings) { Sinks = [new SocketLines(lines), this], HasSessions = false };
        serving = Task.Run(() => ServeAsync(system, parts, lines));
    }

    public Stream Output { get; }

    public IEngineClient Connect(CancellationToken cancellation) => new Client(commands.Writer);

    public async Task StopAsync()
    {
        commands.Writer.TryComplete();
        await serving;
        if (rejection is not null)
            throw new EngineException(rejection);
    }

    // The protocol has no line for a rejection, so without this the run would end only by silence.
    void IReportSink.Publish(RoutedBatch batch)
    {
        for (var reports = batch.ReadReports(); reports.MoveNext();)
        {
            ref readonly var report = ref reports.Current;
            if (report.Kind != ReportKind.Rejected)
                continue;
            rejection ??= $"the exchange rejected order {report.Id}: {ReasonText.Of(report.Reason)}";
            commands.Writer.TryComplete();
        }
    }

    private async Task ServeAsync(ActorSystem system, ExchangeParts parts, Stream lines)
    {
        await using var ending = lines;
        await using var exchange = await Exchange.StartAsync(system, parts);
        var feeding = FeedAsync(exchange.OpenInlet());
        try
        {
            // An actor's failure reaches the inlet only as a cancellation, so then the exchange has the cause.
            await (await Task.WhenAny(feeding, exchange.Completion) is { IsCanceled: false } first
                ? first
                : exchange.Completion);
        }
        catch (Exception failure)
        {
            throw new EngineException($"the exchange failed: {failure}", failure);
        }
    }

    private async Task FeedAsync(Inlet inlet)
    {
        var frame = new byte[SocketFrame.Size];
        while (await commands.Reader.WaitToReadAsync())
        {
            var batch = await inlet.TakeAsync();
            while (batch.Room > 0 && commands.Reader.TryRead(out var command))
            {
                SocketClient.Encode(command, frame);
                SocketFrame.AddAll(frame, (uint)command.Client + 1, anyClientMayCancel, batch);
            }

            inlet.Send(batch);
        }

        await inlet.DrainAsync();
    }

    private sealed class Client(ChannelWriter<ScriptCommand> commands) : IEngineClient
    {
        public void Send(in ScriptCommand command, CancellationToken cancellation)
        {
            while (!commands.TryWrite(command))
            {
                if (!commands.WaitToWriteAsync(cancellation).AsTask().GetAwaiter().GetResult())
                    throw new EngineException("the exchange has stopped");
            }
        }

        public void Dispose()
        {
            // As on the socket, a client's orders outlive it, so the exchange need not hear of this.
        }
    }
}
