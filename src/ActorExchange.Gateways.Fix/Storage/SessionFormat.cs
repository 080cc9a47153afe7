using ActorExchange.Persistence;

namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>The tables of a session's file, and the checks that it passes before it is used.</summary>
internal static class SessionFormat
{
    private const long Format = 2;

    /// <summary>"AXFX" in ASCII.</summary>
    private const long ApplicationId = 0x41584658;

    /// <summary>
    /// Format 2 also has routes, short sales and partial replaces, which a reader of format 1 would misread.
    /// </summary>
    private const string FromFormat1 = """
        PRAGMA user_version = 2;
        CREATE TABLE mass_cancels (number INTEGER PRIMARY KEY, data BLOB NOT NULL);
        """;

    private static readonly string Schema = $"""
        PRAGMA application_id = {ApplicationId};
        CREATE TABLE state (number INTEGER PRIMARY KEY, data BLOB NOT NULL);
        CREATE TABLE sent (number INTEGER PRIMARY KEY, sequence INTEGER NOT NULL UNIQUE, data BLOB NOT NULL);
        CREATE TABLE unsent (number INTEGER PRIMARY KEY, data BLOB NOT NULL);
        CREATE TABLE requests (number INTEGER PRIMARY KEY, data BLOB NOT NULL);
        CREATE TABLE names (number INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, data BLOB NOT NULL);
        CREATE TABLE orders (
            number INTEGER PRIMARY KEY, id INTEGER, name TEXT NOT NULL, finished INTEGER, data BLOB NOT NULL);
        CREATE INDEX orders_by_id ON orders (id);
        CREATE INDEX orders_by_name ON orders (name);
        CREATE INDEX orders_by_finish ON orders (finished);
        {FromFormat1}
        """;

    public static string PathOf(string dataPath, string compId) => Path.Combine(dataPath, "fix", $"{compId}.db");

    /// <summary>Opens a session's file under a data directory, or with none makes a database in memory.</summary>
    /// <exception cref="StoreException">The file is damaged, newer, or in use.</exception>
    public static SessionFile Open(string? dataPath, string compId)
    {
        var path = dataPath is null ? null : CreateIfMissing(dataPath, compId);
        var file = new SessionFile(path ?? $"FIX session {compId}", path is null ? ":memory:" : Path.GetFullPath(path));
        try
        {
            file.Run("PRAGMA locking_mode = EXCLUSIVE; PRAGMA temp_store = MEMORY");
            if (path is null)
                file.Run(Schema);
            var format = Check(file);
            file.Run("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; BEGIN IMMEDIATE");

            // It is committed with the session's first turn, so a file that is refused later stays as it was.
            if (format == 1)
                file.Run(FromFormat1);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    // Renamed into place, so that a file without tables is damage and never a crash during the first start.
    private static string CreateIfMissing(string dataPath, string compId)
    {
        var path = PathOf(dataPath, compId);
        if (File.Exists(path))
            return path;
        if (File.Exists(path + "-wal"))
            throw new StoreException(path, "is missing, though its write-ahead log is there");
        DataDirectory.Create(Path.GetDirectoryName(path)!);
        File.Delete(path + ".new");
        using (var draft = new SessionFile(path, Path.GetFullPath(path + ".new")))
            draft.Run($"BEGIN; {Schema} COMMIT");
        File.Move(path + ".new", path);
        return path;
    }

    /// <summary>Returns the file's format.</summary>
    private static long Check(SessionFile file)
    {
        if (file.Pragma("application_id") is not ApplicationId)
            throw new StoreException(file.Name, "is damaged, or is not a FIX session of ActorExchange");
        var format = (long)file.Pragma("user_version")!;
        if (format is < 1 or > Format)
        {
            throw new StoreException(
                file.Name, $"has format {format}, and this version reads 1 and 2: use a newer one");
        }
        if (file.Pragma("integrity_check(1)") is not "ok" and var fault)
            throw new StoreException(file.Name, $"is damaged: {fault}");
        foreach (var table in Table.All.Where(table => format > 1 || table != Table.MassCancels))
            file.CheckRecords(table);
        return format;
    }
}
