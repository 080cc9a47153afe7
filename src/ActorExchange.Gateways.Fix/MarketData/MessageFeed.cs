using System.Threading.Channels;
using ActorExchange.Client;
using QuickFix;

namespace ActorExchange.Gateways.Fix.MarketData;

/// <summary>A feed whose messages are each sent, and never merged.</summary>
internal abstract class MessageFeed(string id, Route? route) : Feed(id, route)
{
    private readonly Channel<Message> messages = Channel.CreateBounded<Message>(16);

    public override bool IsComplete => Reading is { IsCompletedSuccessfully: true } && messages.Reader.Count == 0;

    public override Message? TakeNews() => messages.Reader.TryRead(out var next) ? next : null;

    protected abstract IAsyncEnumerable<Message> AnswerAsync(ExchangeClient client, CancellationToken cancellation);

    protected override async Task ReadAsync(ExchangeClient client, Action wake, CancellationToken cancellation)
    {
        await foreach (var message in AnswerAsync(client, cancellation))
        {
            await messages.Writer.WriteAsync(message, cancellation);
            wake();
        }
    }
}
