namespace ActorExchange.Persistence;

/// <summary>One stream of a store: number <paramref name="Index"/>, from 0, of <paramref name="Count"/>.</summary>
internal readonly record struct Partition(int Index, int Count)
{
    public string PersistenceId => $"partition-{Index}";
}
