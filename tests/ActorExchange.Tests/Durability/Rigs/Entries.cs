using ActorExchange.Actors.Durability;

namespace ActorExchange.Tests.Durability;

internal static class Entries
{
    /// <summary>Lets a test write an entry as <c>[1, 2]</c>.</summary>
    public static Task AppendAsync(this IJournal journal, long position, byte[] entry) =>
        journal.AppendAsync(position, entry.AsMemory());
}
