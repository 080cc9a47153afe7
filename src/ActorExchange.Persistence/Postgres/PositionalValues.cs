using Npgsql;

namespace ActorExchange.Persistence.Postgres;

internal static class PositionalValues
{
    /// <summary>Gives a statement its values for <c>$1</c>, <c>$2</c> and so on.</summary>
    public static void AddValues(this NpgsqlParameterCollection parameters, object[] values)
    {
        foreach (var value in values)
            parameters.Add(new NpgsqlParameter { Value = value });
    }
}
