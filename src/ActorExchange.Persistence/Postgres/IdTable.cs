using System.Numerics;

namespace ActorExchange.Persistence.Postgres;

/// <summary>
/// The table of a cluster's order ids, in SQL. A row is a block of 64 ids, and each id is the same bit of every column:
/// <c>taken</c> says whether it is claimed, and <c>bit0</c>, <c>bit1</c> and so on spell its partition. So the server
/// can merge two nodes' claims of one block in a single step.
/// </summary>
internal static class IdTable
{
    public const int BlockShift = 6;

    /// <summary>How many columns it takes to spell a partition.</summary>
    public static int Bits(int partitions) => BitOperations.Log2((uint)partitions - 1) + 1;

    public static string Create(int partitions) => $"""
        CREATE TABLE exchange_id_blocks (
            account TEXT COLLATE "C" NOT NULL, block BIGINT NOT NULL, taken BIGINT NOT NULL,
            {Each(partitions, bit => $"bit{bit} BIGINT NOT NULL")}, PRIMARY KEY (account, block));
        """;

    /// <summary>Its values are an account, and then an array for each other column. Earlier claims stay.</summary>
    public static string Claim(int partitions) => $"""
        INSERT INTO exchange_id_blocks AS kept
        SELECT $1, * FROM unnest($2, $3, {Each(partitions, bit => $"${bit + 4}")})
        ON CONFLICT (account, block) DO UPDATE SET taken = kept.taken | excluded.taken,
            {Each(partitions, bit => $"bit{bit} = kept.bit{bit} | (excluded.bit{bit} & ~kept.taken)")}
        RETURNING {Columns(partitions)}
        """;

    /// <summary>Its values are an account, and an array of blocks.</summary>
    public static string Find(int partitions) =>
        $"SELECT {Columns(partitions)} FROM exchange_id_blocks WHERE account = $1 AND block = ANY($2)";

    /// <summary>Replaces the table of format 1, which had a row for each id.</summary>
    public static string Migrate(int partitions) => $"""
        {Create(partitions)}
        INSERT INTO exchange_id_blocks
        SELECT account, id >> {BlockShift}, bit_or(1::bigint << (id & 63)::int),
            {Each(partitions, bit => $"bit_or(((partition >> {bit}) & 1)::bigint << (id & 63)::int)")}
        FROM exchange_ids GROUP BY 1, 2;
        DROP TABLE exchange_ids;
        """;

    private static string Columns(int partitions) => $"block, taken, {Each(partitions, bit => $"bit{bit}")}";

    private static string Each(int partitions, Func<int, string> text) =>
        string.Join(", ", Enumerable.Range(0, Bits(partitions)).Select(text));
}
