using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;

namespace ActorExchange.Actors.Access;

/// <summary>The one actor that outsiders address. It passes sessions' packets on, and answers plain requests.</summary>
internal sealed class ExchangeActor(IActorRef sessions, AccountDirectory accounts, ClientPool clients) : UntypedActor
{
    public const int MaxUnanswered = 10_000;

    // Replies leave in the order of the requests.
    private readonly Queue<(IActorRef Sender, Task<object> Reply)> unanswered = new();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Packet packet:
                sessions.Forward(packet);
                break;
            case Request when unanswered.Count >= MaxUnanswered:
                Sender.Tell(
                    new Refusal(ExchangeError.LimitReached, $"more than {MaxUnanswered} requests are unanswered"));
                break;
            case Request request:
                var reply = AnswerAsync(request);
                unanswered.Enqueue((Sender, reply));
                reply.PipeTo(Self, success: _ => new Answered(), failure: _ => new Answered());
                break;
            case Answered:
                while (unanswered.TryPeek(out var next) && next.Reply.IsCompleted)
                    unanswered.Dequeue().Sender.Tell(next.Reply.Result);
                break;
        }
    }

    private async Task<object> AnswerAsync(Request request)
    {
        try
        {
            var client = clients.For(accounts.Authenticate(request.Account, request.Secret));
            return request switch
            {
                CommandRequest { Command: var command } when command?.Pack() is { IsWellFormed: true } =>
                    Trimmed(await client.SubmitAsync(command).ConfigureAwait(false)),
                ReportsRequest { After: >= 0 } reports =>
                    Trimmed(await client.GetReportsAsync(reports.After, reports.Partition).ConfigureAwait(false)),
                DepthRequest depth when Symbol.From(depth.Symbol).IsValid =>
                    await client.GetDepthAsync(depth.Symbol, Answer.MaxRows).ConfigureAwait(false),
                DepthRequest => new Refusal(ExchangeError.BadMessage, Symbol.Rule),
                _ => new Refusal(ExchangeError.BadMessage, "the request is malformed"),
            };
        }
        catch (ExchangeException error)
        {
            return new Refusal(error.Error, error.Message);
        }
    }

    private static Answer Trimmed(IReadOnlyList<Report> reports) => new([.. reports.Take(Answer.MaxRows)]);

    private sealed record Answered;
}
