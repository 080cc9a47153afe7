using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.Releases;

/// <summary>A theory that is skipped if there is no PostgreSQL.</summary>
internal sealed class PostgresTheoryAttribute : TheoryAttribute
{
    public PostgresTheoryAttribute() => Skip = new OnAttribute(Engine.Postgres).Skip;
}
