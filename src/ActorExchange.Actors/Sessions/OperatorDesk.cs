using ActorExchange.Actors.Operating;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Makes operators' changes, one at a time: it plans the amendment, has the instrument try new terms on its open
/// orders, sends the amendment through the journal, and answers when it is back.
/// </summary>
/// <param name="venue">What is in force here.</param>
/// <param name="partition">In a cluster only the ledger's partition decides, and the others follow it.</param>
/// <param name="decided">In a cluster, that partition's amendments, as far as this node has heard.</param>
/// <param name="intake">The way into the pipeline.</param>
internal sealed class OperatorDesk(Venue venue, Partition partition, Amendments? decided, Intake intake)
{
    private const int MaxWaiting = 10_000;

    private readonly Changes changes = new(venue, partition.Count > 1);
    private readonly Queue<Feed> waiting = new();
    private readonly Queue<Amendment> lapses = new();
    private (Amendment Amendment, Feed? Asker)? underWay;
    private long version;
    private bool isOpen;

    /// <summary>The last amendment that has taken effect, here and at this node's gateways.</summary>
    public long Version => Math.Min(version, decided?.Version ?? long.MaxValue);

    /// <summary>Called once recovery is over.</summary>
    public void Open()
    {
        (isOpen, version) = (true, venue.Amendments.Version);
        foreach (var account in venue.Amendments.All<AccountAmendment>())
            intake.Restrictions.Apply(account);
        foreach (var lapse in partition.HasLedger ? changes.Lapses() : [])
            lapses.Enqueue(lapse);
    }

    public void Add(Feed asker)
    {
        if (!intake.Restrictions.IsOperator(asker.Link.Session))
            asker.Refuse(ExchangeError.NotOperator, "only an operator's account may change the venue");
        else if (waiting.Count == MaxWaiting)
            asker.Refuse(ExchangeError.LimitReached, $"{MaxWaiting} changes are already waiting");
        else if (asker.Kind == QueryKind.Change && !partition.HasLedger)
            asker.Refuse(ExchangeError.BadMessage, $"only partition {Partition.OfLedger} takes changes");
        else
            waiting.Enqueue(asker);
    }

    /// <summary>Begins whatever is next, if nothing is under way.</summary>
    public void Proceed()
    {
        while (isOpen && underWay is null)
        {
            if (lapses.TryDequeue(out var lapse))
                Send(lapse with { Version = version + 1 }, asker: null);
            else if (!partition.HasLedger && decided?.Version > version)
                Send(decided.After(version, most: 1)[0], asker: null);
            else if (waiting.TryDequeue(out var asker))
                Begin(asker);
            else
                return;
        }
    }

    /// <param name="misfit">An open order that the new terms would not allow, if there is one.</param>
    public void OnTried(PackedReport? misfit)
    {
        var (amendment, asker) = underWay!.Value;
        underWay = null;
        if (misfit is { } order)
        {
            asker!.Refuse(
                ExchangeError.ConflictingChange,
                $"{amendment.Name} has open orders that would not fit, such as {order.Id} ({order.Quantity} at"
                + $" {(order.Price.IsPresent ? order.Price : "market")}):"
                + " delist it, which removes them, and list it anew");
        }
        else
        {
            Finish(amendment, asker!);
        }
    }

    public void OnAmended(Amendment amendment)
    {
        version = amendment.Version;
        if (underWay?.Asker is { } asker)
            Answer(asker);
        underWay = null;
    }

    private void Begin(Feed asker)
    {
        try
        {
            // A change ahead of it may have been about its asker.
            var session = asker.Link.Session;
            if (!intake.Restrictions.IsOperator(session) || !venue.Accounts.IsCurrent(session.Identity!))
                throw new ExchangeException(ExchangeError.NotOperator, "the account has just lost its rights");
            var amendment = changes.Plan(asker.Change!, session.Account.Name);
            if (amendment is InstrumentAmendment { Terms: { } terms })
            {
                underWay = (amendment, asker);
                var trial = InstrumentSpec.Of(terms);
                intake.Add(new Query(QueryKind.TryChange, Symbol.From(terms.Symbol)) { Trial = trial });
            }
            else
            {
                Finish(amendment, asker);
            }
        }
        catch (ExchangeException refusal)
        {
            asker.Refuse(refusal.Error, refusal.Message);
        }
    }

    private void Finish(Amendment? amendment, Feed asker)
    {
        if (amendment is null || asker.Kind == QueryKind.TryChange)
            Answer(asker);
        else
            Send(amendment with { Version = version + 1 }, asker);
    }

    private void Send(Amendment amendment, Feed? asker)
    {
        underWay = (amendment, asker);
        intake.Add(amendment);
    }

    private void Answer(Feed asker) => asker.Answer([version], (row, number) => row.Signed(number));
}
