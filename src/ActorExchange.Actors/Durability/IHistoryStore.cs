namespace ActorExchange.Actors.Durability;

/// <summary>
/// Where one partition's history is kept: values in the order of their keys' bytes. It has one writer, and readers
/// beside it. Damage throws <see cref="InvalidDataException"/>, and any other failure <see cref="IOException"/>.
/// </summary>
internal interface IHistoryStore
{
    /// <summary>The first rows of a range, or the last ones in reverse. It creates and changes nothing.</summary>
    Task<List<StoredRow>> ReadAsync(KeyRange keys, int most, bool isBackwards = false);

    /// <summary>
    /// Adds or replaces rows, all or none, and keeps none of their memory. It fails unless the head's value is still
    /// the former one, which keeps out a cluster's node that has been replaced. A power cut may undo the last writes.
    /// </summary>
    Task WriteAsync(IReadOnlyList<StoredRow> rows, StoredRow head, byte[]? formerHead);

    /// <returns>How many rows have gone.</returns>
    Task<int> DeleteAsync(KeyRange keys, int most);

    /// <inheritdoc cref="DeleteAsync"/>
    Task<int> DeleteOlderAsync(long time, int most);

    /// <summary>Removes everything, however damaged it is.</summary>
    Task ClearAsync();
}

/// <param name="Key">Unique.</param>
/// <param name="Time">Of the newest thing in it, in UTC ticks, or <see cref="Timeless"/>.</param>
/// <param name="Value">Opaque to the store.</param>
internal readonly record struct StoredRow(byte[] Key, long Time, ReadOnlyMemory<byte> Value)
{
    public const long Timeless = long.MaxValue;
}

/// <summary>Both ends are included.</summary>
internal readonly record struct KeyRange(byte[] First, byte[] Last);
