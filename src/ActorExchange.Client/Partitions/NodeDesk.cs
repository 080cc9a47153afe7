using System.Collections.Concurrent;
using System.Security.Cryptography;
using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Partitions;

/// <summary>Asks whichever node is connected, again and again until one answers or the session ends.</summary>
internal sealed class NodeDesk(IDialer node, Task ended)
{
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(5);

    private readonly long id = BitConverter.ToInt64(RandomNumberGenerator.GetBytes(8));
    private readonly ConcurrentDictionary<long, TaskCompletionSource<SessionMessage>> asked = new();
    private long lastNumber;

    public async Task<T> AskAsync<T>(SessionMessage request)
        where T : SessionMessage
    {
        var number = Interlocked.Increment(ref lastNumber);
        var answer = (asked[number] = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        while (!answer.IsCompleted && !ended.IsCompleted)
        {
            var asking = AskOnceAsync(new Packet(id, 0, number, request), answer);
            await asking.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (asking.Exception?.InnerException is ExchangeException)
                await asking.ConfigureAwait(false);
        }
        asked.TryRemove(number, out _);
        return (answer.IsCompleted ? await answer.ConfigureAwait(false) : null) switch
        {
            Goodbye refusal => throw new ExchangeException(refusal.Error, refusal.Cause),
            T expected => expected,
            _ => throw Endings.Closed(),
        };
    }

    private async Task AskOnceAsync(Packet request, Task answer)
    {
        using var timeout = new CancellationTokenSource(Retry);
        var connection = await node.DialAsync(Receive, timeout.Token).ConfigureAwait(false);
        connection.Send(request);
        await Task.WhenAny(answer, connection.Closed, ended).WaitAsync(timeout.Token).ConfigureAwait(false);
    }

    private void Receive(Packet packet) => asked.GetValueOrDefault(packet.Number)?.TrySetResult(packet.Message);
}
