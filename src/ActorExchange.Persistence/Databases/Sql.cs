using System.Data.Common;

namespace ActorExchange.Persistence.Databases;

/// <summary>
/// Statements that read the same in both databases. Their parameters are <c>@p0</c>, <c>@p1</c> and so on.
/// </summary>
internal static class Sql
{
    public static DbCommand Command(this DbConnection connection, string sql, params object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var value in values)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"@p{command.Parameters.Count}", value);
            command.Parameters.Add(parameter);
        }
        return command;
    }

    /// <summary>Runs a statement, and returns its first value, if it has one.</summary>
    public static async Task<object?> RunAsync(this DbConnection connection, string sql, params object[] values)
    {
        using var command = connection.Command(sql, values);
        return await command.ExecuteScalarAsync().ConfigureAwait(false);
    }

    /// <summary>Why a statement failed. A driver's own message often says only that its socket did.</summary>
    public static string CauseOf(Exception error) =>
        error is DbException { InnerException: { } inner } ? $"{error.Message} ({inner.Message})" : error.Message;
}
