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
    private readonly RunNames _names = new();
    private readonly ConcurrentBag<Task> _clientsClosed = [];
    private readonly CancellationTokenSource _stop = new();
    private readonly Script _script;
    private readonly Func<Task<ExchangeClient>> _logIn;
    private readonly ExchangeClient _reader;
    private readonly Task _printing;

    private HostEngine(Script script, Func<Task<ExchangeClient>> logIn, ExchangeClient reader)
    {
        (_script, _logIn, _reader) = (script, logIn, reader);
        (Output, var lines) = OutputPipe.Open();
        _printing = PrintAsync(lines);
    }

    public Stream Output { get; }

    /// <exception cref="ExchangeException">The host is unreachable, or refuses the login.</exception>
    public static async Task<IEngine> StartAsync(Script script, Func<Task<ExchangeClient>> logIn) =>
        new HostEngine(script, logIn, await logIn());

    public IEngineClient Connect(CancellationToken cancellation)
    {
        var login = _logIn();
        Await(() => login);
        var client = new Client(_names, login.Result);
        _clientsClosed.Add(client.Closed);
        return client;
    }

    public async Task StopAsync()
    {
        try
        {
            await _stop.CancelAsync();
            await _printing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.WhenAll(_clientsClosed);
            await CancelLeftoversAsync();
            await _printing;
        }
        catch (ExchangeException error)
        {
            throw new EngineException(error.Message, error);
        }
        finally
        {
            await _reader.DisposeAsync();
            Dispose();
        }
    }

    public void Dispose() => _stop.Dispose();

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
            await foreach (var report in _reader.ReadReportsAsync(_stop.Token))
            {
                if (_names.Owns(report))
                    await lines.WriteAsync(Encoding.ASCII.GetBytes($"{_names.InScript(report)}\n"));
            }
        }
        catch (OperationCanceledException) when (_stop.IsCancellationRequested)
        {
            // The run is over, and the reports of the clean-up are no part of it.
        }
    }

    private async Task CancelLeftoversAsync()
    {
        foreach (var order in _script.Commands.Where(command => command.IsOrder).DistinctBy(order => order.Symbol))
            await _reader.PostAsync(new CancelAllOrders(_names.OnHost(order.Symbol)));
        await _reader.FlushAsync();
    }

    private sealed class Client(RunNames names, ExchangeClient session) : IEngineClient
    {
        private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Closed => _closed.Task;

        public void Send(in ScriptCommand command, CancellationToken cancellation)
        {
            var sent = names.OnHost(command);
            Await(() => session.PostAsync(sent).AsTask().WaitAsync(cancellation));
        }

        public void Dispose()
        {
            session.DisposeAsync().AsTask().GetAwaiter().GetResult();
            _closed.SetResult();
        }
    }
}
