using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;

namespace ActorExchange.Actors.Access;

/// <summary>The one actor that outsiders address. It passes sessions' packets on, and answers plain requests.</summary>
internal sealed class ExchangeActor(IActorRef sessions, AccountDirectory accounts, ClientPool clients) : UntypedActor
{
    public const int MaxUnanswered = 10_000;

    // An account's replies leave in the order of its requests, and wait for no other account's.
    private readonly Dictionary<string, Queue<(IActorRef Sender, Task<object> Reply)>> unanswered = [];

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Packet packet:
                sessions.Forward(packet);
                break;
            case Request request:
                Take(request, request.Account ?? "");
                break;
            case Answered answered when unanswered.TryGetValue(answered.Account, out var queue):
                while (queue.TryPeek(out var next) && next.Reply.IsCompleted)
                    queue.Dequeue().Sender.Tell(next.Reply.Result);
                if (queue.Count == 0)
                    unanswered.Remove(answered.Account);
                break;
        }
    }

    private void Take(Request request, string account)
    {
        if (!unanswered.TryGetValue(account, out var queue))
            queue = unanswered[account] = new();
        if (queue.Count >= MaxUnanswered)
        {
            Sender.Tell(new Refusal(ExchangeError.LimitReached, $"{MaxUnanswered} requests are already unanswered"));
            return;
        }
        var reply = AnswerAsync(request);
        queue.Enqueue((Sender, reply));
        reply.PipeTo(Self, success: _ => new Answered(account), failure: _ => new Answered(account));
    }

    private async Task<object> AnswerAsync(Request request)
    {
        try
        {
            var client = clients.For(accounts.Authenticate(request.Account, request.Secret));
            return request switch
            {
                CommandRequest { Command: var command } when command?.Pack() is { IsWellFormed: true } =>
                    Answer.OfFirst(await client.SubmitAsync(command).ConfigureAwait(false)),
                ReportsRequest { After: >= 0 } reports => Answer.OfFirst(
                    await client.GetReportsAsync(reports.After, reports.Partition).ConfigureAwait(false)),
                DepthRequest depth when Symbol.From(depth.Symbol).IsValid =>
                    await client.GetDepthAsync(depth.Symbol, Answer.MaxRows).ConfigureAwait(false),
                DepthRequest => new Refusal(ExchangeError.BadMessage, Symbol.Rule),
                BalancesRequest { Holder: var holder } when holder is null || AccountName.IsValid(holder) =>
                    new Balances(await client.GetBalancesAsync(holder).ConfigureAwait(false)),
                BalancesRequest => new Refusal(ExchangeError.BadMessage, AccountName.Rule),
                _ => new Refusal(ExchangeError.BadMessage, "the request is malformed"),
            };
        }
        catch (ExchangeException error)
        {
            return new Refusal(error.Error, error.Message);
        }
    }

    private sealed record Answered(string Account);
}
