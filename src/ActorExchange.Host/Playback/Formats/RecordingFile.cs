using System.Buffers;
using System.IO.Compression;
using System.IO.Pipelines;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>An open file or pipe, unpacked if it is gzipped. Its first bytes tell its format, never its name.</summary>
internal sealed class RecordingFile : IDisposable
{
    private const int BufferBytes = 1 << 18;
    private const int OpeningBytes = 4;

    private readonly Stream source;
    private readonly byte[] opening;

    public RecordingFile(string path)
    {
        (Name, source) = path == "-" ? ("stdin", Console.OpenStandardInput()) : (path, Open(path));
        try
        {
            (Content, opening) = Peek(source);
            if (opening is [0x1F, 0x8B, ..])
                (Content, opening) = Peek(new GZipStream(Content, CompressionMode.Decompress));
        }
        catch (InvalidDataException error)
        {
            source.Dispose();
            throw Faults.InGzip($"{Name}: byte 0", error);
        }
    }

    public string Name { get; }

    /// <summary>Reading it throws an <see cref="InvalidDataException"/> where the gzip data is bad.</summary>
    public Stream Content { get; }

    /// <summary>How much has been read, from 0 to 1. Null for a pipe.</summary>
    public double? Share => source.CanSeek && source.Length > 0 ? (double)source.Position / source.Length : null;

    /// <param name="symbol">The value of <c>--symbol</c>, if it was given.</param>
    public IRecordReader CreateReader(string? symbol) => opening switch
    {
        [0x28, 0xB5, 0x2F, 0xFD] => throw Unreadable("is packed with zstd: unpack it, or pipe it in from `zstd -dc`"),
        [(byte)'P', (byte)'K', 3, 4] or [(byte)'7', (byte)'z', 0xBC, 0xAF] =>
            throw Unreadable("is an archive or a workbook: unpack it, or save it as CSV"),
        [(byte)'D', (byte)'B', (byte)'N', < 32] => throw Unreadable("is Databento's binary form: convert it to CSV"),
        [0, _, var type, ..] when char.IsAsciiLetter((char)type) => new ItchReader(new ItchMessages(this), symbol),
        _ => CreateTextReader(new CsvRows(this), symbol),
    };

    public void Dispose()
    {
        Content.Dispose();
        source.Dispose();
    }

    private static FileStream Open(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // It fails too, and says why in the words of every other command.
            LineReader.Open(path).Dispose();
            throw;
        }
    }

    // A pipe cannot seek back, so the first bytes stay in a buffer.
    private static (Stream Whole, byte[] Opening) Peek(Stream stream)
    {
        var pipe = PipeReader.Create(stream, new StreamPipeReaderOptions(bufferSize: BufferBytes));
        var buffer = pipe.ReadAtLeastAsync(OpeningBytes).AsTask().GetAwaiter().GetResult().Buffer;
        var opening = buffer.Slice(0, Math.Min(buffer.Length, OpeningBytes)).ToArray();
        pipe.AdvanceTo(buffer.Start);
        return (pipe.AsStream(), opening);
    }

    private IRecordReader CreateTextReader(CsvRows rows, string? symbol)
    {
        if (!rows.Start())
            throw Unreadable("has no records");
        return DatabentoRows.Recognizes(rows) ? new DatabentoReader(new DatabentoRows(rows), symbol)
            : LobsterReader.Recognizes(rows) ? new LobsterReader(rows, symbol)
            : throw rows.Error(
                "this is not a LOBSTER message file, Nasdaq ITCH 5.0 or Databento's order-by-order (MBO) CSV");
    }

    private InputException Unreadable(string cause) => new($"{Name}: {cause}");
}
