using System.Reflection;
using Xunit.Sdk;

namespace ActorExchange.Tests.Durability;

public enum Engine
{
    Sqlite,
    Postgres,
}

/// <summary>
/// Runs a theory on an engine, with its other arguments. PostgreSQL is skipped if there is no server.
/// </summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class OnAttribute : DataAttribute
{
    public OnAttribute(Engine engine, params object[] arguments)
    {
        (Engine, Arguments) = (engine, arguments);
        if (engine == Engine.Postgres && string.IsNullOrEmpty(Server))
            Skip = "EXCHANGE_TEST_POSTGRES is not set; scripts/with-postgres sets it";
    }

    public static string? Server => Environment.GetEnvironmentVariable("EXCHANGE_TEST_POSTGRES");

    public Engine Engine { get; }

    public IReadOnlyList<object> Arguments { get; }

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Engine, .. Arguments]];
}

/// <summary>A test that is skipped if there is no PostgreSQL.</summary>
public sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() => Skip = new OnAttribute(Engine.Postgres).Skip;
}
