using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Gateways.Fix.Storage;
using QuickFix;

namespace ActorExchange.Gateways.Fix.Failover;

/// <summary>
/// Tries a Logon on a throwaway session, by the very code that will take it, to learn whether it would be accepted.
/// </summary>
internal sealed class LogonTrial : IResponder, IDisposable
{
    private readonly Counterparty party;
    private readonly TimeProvider clock;
    private readonly SessionStore scratch;
    private readonly SessionLayer layer;

    public LogonTrial(Counterparty party, FixSettings settings)
    {
        (this.party, clock) = (party, settings.Clock);
        scratch = new SessionStore(SessionFormat.Open(dataPath: null, party.CompId), party, settings);
        layer = new SessionLayer(party, scratch.State, scratch.Sent, clock, receive: _ => { });
    }

    /// <summary>Why a session with these counters would refuse the Logon, or null.</summary>
    public string? Objection(string logon, Counters state)
    {
        scratch.Sent.Reset();
        if (party.DailyReset?.IsDue(state.ResetAt, clock.GetUtcNow()) != true)
            scratch.State.NextIncoming = state.NextIncoming;
        layer.Session.SetResponder(this);
        var objection = layer.Receive(logon) ?? (layer.Session.IsLoggedOn ? null : "its Logon is malformed");
        layer.Session.Disconnect("");
        return objection;
    }

    public void Dispose()
    {
        layer.Dispose();
        scratch.Database.Dispose();
    }

    bool IResponder.Send(string s) => true;

    void IResponder.Disconnect() { }
}
