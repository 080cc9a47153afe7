namespace ActorExchange.Persistence;

/// <summary>The folder of a host's files.</summary>
internal static class DataDirectory
{
    public const string InUse = "is in use by another host";

    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>Creates it, private to the user, unless it exists.</summary>
    public static void Create(string path)
    {
        if (File.Exists(path))
            throw new StoreException(path, "is a file, not a data directory");
        try
        {
            if (OperatingSystem.IsWindows())
                Directory.CreateDirectory(path);
            else
                Directory.CreateDirectory(path, Private);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StoreException(path, $"cannot create the data directory: {error.Message}", error);
        }
    }

    /// <summary>Keeps other hosts out until it is disposed or the process ends, however it ends.</summary>
    public static IDisposable Lock(string path)
    {
        Create(path);
        try
        {
            return File.OpenHandle(Path.Combine(path, "lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StoreException(path, IsLocked(error) ? InUse : $"cannot be written: {error.Message}", error);
        }
    }

    /// <summary>
    /// Whether a file failed to open because someone holds it, as Linux, macOS and Windows each say so.
    /// </summary>
    public static bool IsLocked(Exception error) =>
        error is IOException { HResult: 11 or 35 or unchecked((int)0x80070020) };
}
