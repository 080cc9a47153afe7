using ActorExchange.Gateways.Fix.Storage;
using QuickFix;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>
/// Sends answers about orders, or stores them while the counterparty is away or slow. A stored one has no sequence
/// number yet, so a Logon that resets the numbers does not lose it.
/// </summary>
internal sealed class Outbox(SessionDatabase database, Connection connection)
{
    private const int Page = 256;
    private const string InPage = "number BETWEEN $1 AND $2";

    private (long First, long Last) unsent = database.Numbers(Table.Unsent);

    /// <summary>How many stored answers wait, not counting those of an earlier process.</summary>
    public long Backlog { get; private set; }

    private bool HasUnsent => unsent.First <= unsent.Last;

    public void Send(Message message)
    {
        if (!HasUnsent && connection.HasRoom)
        {
            connection.Send(message);
            return;
        }
        message.Header.With(QuickFix.Fields.Tags.BeginString, PlainMessages.Version);
        database.Insert(Table.Unsent, ++unsent.Last, SessionDatabase.Seal(message.ConstructString()));
        Backlog++;
    }

    /// <summary>Sends some of the stored answers, and returns whether more could follow at once.</summary>
    public bool SendStored()
    {
        if (!HasUnsent || !connection.HasRoom)
            return false;
        var last = Math.Min(unsent.Last, unsent.First + Page - 1);
        var stored = database.Read<string>(Table.Unsent, $"{InPage} ORDER BY number", unsent.First, last);
        foreach (var text in stored)
            connection.Send(new Message(text));
        database.Delete(Table.Unsent, InPage, unsent.First, last);
        unsent.First = last + 1;
        Backlog = Math.Max(0, Backlog - stored.Count);
        return HasUnsent;
    }
}
