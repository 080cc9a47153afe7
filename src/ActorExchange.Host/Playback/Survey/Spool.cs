using System.Runtime.InteropServices;

namespace ActorExchange.Host.Playback.Survey;

/// <summary>
/// The chosen instrument's records in a temporary file. So a pipe can be played, and a day of a whole market is
/// unpacked only once.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int BufferBytes = 1 << 16;

    private readonly FileStream file = Create();

    public long Count { get; private set; }

    public void Add(MarketRecord record)
    {
        file.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<MarketRecord>(in record)));
        Count++;
    }

    public IEnumerable<MarketRecord> Read()
    {
        file.Position = 0;
        var one = new MarketRecord[1];
        for (var read = 0L; read < Count; read++)
        {
            file.ReadExactly(MemoryMarshal.AsBytes(one.AsSpan()));
            yield return one[0];
        }
    }

    public void Dispose() => file.Dispose();

    private static FileStream Create()
    {
        var path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, BufferBytes);

        // At once, so that not even a killed process leaves it behind.
        File.Delete(path);
        return file;
    }
}
