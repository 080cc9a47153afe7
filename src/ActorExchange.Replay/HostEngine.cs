using System.Collections.Concurrent;
using System.Text;
using ActorExchange.Client;
using ActorExchange.Grader.Running;
using ActorExchange.Grader.Scripts;
using ActorExchange.Protocol;

namespace ActorExchange.Replay;

/// <summary>
/// A running host. Each connection is a session, and all have one account so that both ids of a trade are visible.
/// One more session reads the account's reports.
/// </summary>
internal sealed class HostEngine : IEngine, IDisposable
{
    private readonly RunNames names = new();
    private readonly ConcurrentBag<Task> clientsClosed = [];
    private readonly CancellationTokenSource stop = new();
    private readonly Script script;
    private readonly Func<Task<ExchangeClient>> logIn;
    private readonly ExchangeClient reader;
    private readonly Task printing;

    private HostEngine(Script script, Func<Task<ExchangeClient>> logIn, ExchangeClient reader)
    {
        (this.script, this.logIn, this.reader) = (script, logIn, reader);
        (Output, var lines) = OutputPipe.Open();
        printing = PrintAsync(lines);
    }

    public Stream Output { get; }

    /// <exception cref="ExchangeException">The host is unreachable, or refuses the login.</exception>
    public static async Task<IEngine> StartAsync(Script script, Func<Task<ExchangeClient>> logIn) =>
        new HostEngine(script, logIn, await logIn());

    public IEngineClient Connect(CancellationToken cancellation)
    {
        var login = logIn();
        Await(() => login);
        var client = new Client(names, login.Result);
        clientsClosed.Add(client.Closed);
        return client;
    }

    public async Task StopAsync()
    {
        try
        {
            await stop.CancelAsync();
            await printing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.WhenAll(clientsClosed);
            await CancelLeftoversAsync();
            await printing;
        }
        catch (ExchangeException error)
        {
            throw new EngineException(error.Message, error);
        }
        finally
        {
            await reader.DisposeAsync();
            Dispose();
        }
    }

    public void Dispose() => stop.Dispose();

    private static void Await(Func<Task> call)
    {
        try
        {
            call().GetAwaiter().GetResult();
        }
        catch (ExchangeException error)
        {
            throw new EngineException(error.Message, error);
        }
    }

    private async Task PrintAsync(Stream lines)
    {
        await using var ending = lines;
        try
        {
            await foreach (var report in reader.ReadReportsAsync(stop.Token))
            {
                if (names.Owns(report))
                    await lines.WriteAsync(Encoding.ASCII.GetBytes($"{names.InScript(report)}\n"));
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The run is over, and the reports of the clean-up are no part of it.
        }
    }

    private async Task CancelLeftoversAsync()
    {
        foreach (var order in script.Commands.Where(command => command.IsOrder).DistinctBy(order => order.Symbol))
            await reader.PostAsync(new CancelAllOrders(names.OnHost(order.Symbol)));
        await reader.FlushAsync();
    }

    private sealed class Client(RunNames names, ExchangeClient session) : IEngineClient
    {
        private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Closed => closed.Task;

        public void Send(in ScriptCommand command, CancellationToken cancellation)
        {
            var sent = names.OnHost(command);
            Await(() => session.PostAsync(sent).AsTask().WaitAsync(cancellation));
        }

        public void Dispose()
        {
            session.DisposeAsync().AsTask().GetAwaiter().GetResult();
            closed.SetResult();
        }
    }
}
