using ActorExchange.Gateways.Fix.Storage;
using QuickFix;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>
/// Sends answers about orders, or stores them while the counterparty is away or slow. A stored one has no sequence
/// number yet, so a Logon that resets the numbers does not lose it.
/// </summary>
internal sealed class Outbox(SessionFile file, Connection connection)
{
    private const int Page = 256;

    private bool mayHaveUnsent = true;

    /// <summary>How many stored answers wait, not counting those of an earlier process.</summary>
    public long Backlog { get; private set; }

    public void Send(Message message)
    {
        if (!mayHaveUnsent && connection.HasRoom)
        {
            connection.Send(message);
            return;
        }
        message.Header.With(QuickFix.Fields.Tags.BeginString, PlainMessages.Version);
        file.Change("INSERT INTO unsent (data) VALUES ($0)", SessionFile.Seal(message.ConstructString()));
        mayHaveUnsent = true;
        Backlog++;
    }

    /// <summary>Sends some of the stored answers, and returns whether more could follow at once.</summary>
    public bool SendStored()
    {
        if (!mayHaveUnsent || !connection.HasRoom)
            return false;
        var stored = file.Read<string>("SELECT data FROM unsent ORDER BY number LIMIT $0", Page);
        foreach (var text in stored)
            connection.Send(new Message(text));
        file.Change("DELETE FROM unsent WHERE number IN (SELECT number FROM unsent ORDER BY number LIMIT $0)", Page);
        Backlog = Math.Max(0, Backlog - stored.Count);
        return mayHaveUnsent = stored.Count == Page;
    }
}
