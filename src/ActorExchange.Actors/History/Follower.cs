using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Settings;

namespace ActorExchange.Actors.History;

/// <summary>Files what one pipeline gives, the live one or a replay, and passes over what is filed already.</summary>
internal sealed class Follower(Archive archive, Backlog backlog, HistorySettings settings)
{
    /// <summary>Where it can carry on. If that is past what is filed, there is a gap.</summary>
    public JournalPlace Next => backlog.NextAfter(archive.Head.Place);

    /// <summary>Makes one write, and is false if it has nothing that comes next.</summary>
    public async Task<bool> TryFileAsync()
    {
        if (backlog.TakeAfter(archive.Head.Place) is not { Count: > 0 } extracts)
            return false;
        await archive.AppendAsync(extracts);
        return true;
    }

    /// <summary>False if a gap has kept it from the place.</summary>
    public async Task<bool> FileUpToAsync(JournalPlace place)
    {
        while (await TryFileAsync() && archive.Head.Place.IsBefore(place))
        {
        }
        return !archive.Head.Place.IsBefore(place);
    }

    public async Task<bool> CheckpointIfDueAsync(Func<Task<Snapshot>> capture)
    {
        if (!archive.NeedsCheckpoint(settings.CheckpointEvery) || backlog.End.IsBefore(archive.Head.Place))
            return false;

        // It must never be ahead of the head, whose checksum is what ties it to the journal.
        var checkpoint = await capture();
        if (await FileUpToAsync(new(checkpoint.Position)))
            await archive.AddCheckpointAsync(checkpoint);
        return true;
    }
}
