using System.Buffers.Binary;
using System.IO.Hashing;
using ActorExchange.Protocol;

namespace ActorExchange.Persistence;

/// <summary>
/// An entry or a snapshot as it is stored. The magic, the version and the checksum keep their places in every version,
/// so that newer data can be told from damaged data. <c>docs/stored-format.md</c> has the layout.
/// </summary>
internal sealed class Envelope(byte[] bytes)
{
    public const int Version = 1;

    private const int VersionAt = 4, IndexAt = 8, CountAt = 12, PositionAt = 16, BasisAt = 24, PayloadAt = 32;
    private const int ChecksumSize = sizeof(ulong);

    public static ReadOnlySpan<byte> Entry => "AXJE"u8;

    public static ReadOnlySpan<byte> Snapshot => "AXSN"u8;

    public byte[] Bytes => bytes;

    /// <summary>In a snapshot, the checksum of the last entry that it includes, which ties it to its journal.</summary>
    public ulong Basis => BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(BasisAt));

    public ulong Checksum => BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(^ChecksumSize));

    public static Envelope Seal(
        ReadOnlySpan<byte> magic, Partition partition, long position, ReadOnlySpan<byte> payload, ulong basis = 0)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(SizeFor(payload.Length));
        Seal(bytes, magic, partition, position, payload, basis);
        return new Envelope(bytes);
    }

    public static int SizeFor(int payloadLength) => PayloadAt + payloadLength + ChecksumSize;

    /// <summary>Fills a buffer of exactly <see cref="SizeFor"/> bytes, and returns their checksum.</summary>
    public static ulong Seal(
        Span<byte> bytes, ReadOnlySpan<byte> magic, Partition partition, long position, ReadOnlySpan<byte> payload,
        ulong basis = 0)
    {
        magic.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[VersionAt..], Version);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[IndexAt..], partition.Index);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[CountAt..], partition.Count);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[PositionAt..], position);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes[BasisAt..], basis);
        payload.CopyTo(bytes[PayloadAt..]);
        var checksum = ChecksumOf(bytes);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes[^ChecksumSize..], checksum);
        return checksum;
    }

    public static string NewerVersion(long version, long known = Version) =>
        $"is from a newer version (format {version}; this program reads format {known})";

    public byte[] CopyPayload() => bytes[PayloadAt..^ChecksumSize];

    /// <summary>Why this is not what belongs at a position, as the end of a sentence. Null if it is.</summary>
    public string? FindFault(ReadOnlySpan<byte> magic, Partition partition, long position)
    {
        if (bytes.Length < PayloadAt + ChecksumSize || !bytes.AsSpan().StartsWith(magic))
            return "is damaged, or is not ActorExchange data";
        if (Checksum != ChecksumOf(bytes))
            return "is damaged: its checksum does not match";
        if (NumberAt(VersionAt) != Version)
            return NewerVersion(NumberAt(VersionAt));
        if (new Partition(NumberAt(IndexAt), NumberAt(CountAt)) != partition)
            return $"belongs to partition {NumberAt(IndexAt)} of {NumberAt(CountAt)}";
        var own = BinaryPrimitives.ReadInt64LittleEndian(bytes.AsSpan(PositionAt));
        return own == position ? null : $"is misplaced: it belongs at position {own}";
    }

    private static ulong ChecksumOf(ReadOnlySpan<byte> whole) => XxHash3.HashToUInt64(whole[..^ChecksumSize]);

    private int NumberAt(int offset) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(offset));
}
