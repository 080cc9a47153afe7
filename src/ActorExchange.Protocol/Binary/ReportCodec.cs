using System.Buffers.Binary;
using System.Numerics;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Binary;

/// <summary>
/// A report as one account, or the market, sees it. It is a record with a length, so later versions can add fields at
/// the end and older readers skip them.
/// </summary>
internal static class ReportCodec
{
    [Flags]
    private enum Flags : byte
    {
        EndsAnswer = 1 << 0,
        Sell = 1 << 1,
        OwnOrder = 1 << 2,
        OwnIncoming = 1 << 3,
        Fault = 1 << 4,
        Fees = 1 << 5,
        Balance = 1 << 6,
        Auction = 1 << 7,
    }

    /// <summary>Appends a report, and returns its place for <see cref="MarkEndOfAnswer"/>.</summary>
    /// <param name="writer">The buffer.</param>
    /// <param name="report">The report, of which only what <paramref name="account"/> may see is written.</param>
    /// <param name="account">The reader's account, or <see cref="PackedReport.Hidden"/> for the market.</param>
    /// <param name="answers">The session whose command it answers, or 0.</param>
    public static int Write(ByteWriter writer, in PackedReport report, int account, uint answers = 0)
    {
        var isPrivate = account != PackedReport.Hidden;
        var traded = report.Kind == ReportKind.Traded;
        var flags = (report.Side == Side.Sell ? Flags.Sell : 0)
            | (isPrivate && report.Account == account ? Flags.OwnOrder : 0)
            | (isPrivate && traded && report.IncomingAccount == account ? Flags.OwnIncoming : 0)
            | (report.HasFault ? Flags.Fault : 0)
            | (isPrivate && (report.Fee.Asset ?? report.IncomingFee.Asset) is not null ? Flags.Fees : 0)
            | (report.Balance is null ? 0 : Flags.Balance)
            | (report.IsAuction ? Flags.Auction : 0);

        var start = writer.Length + 1;
        var bytes = writer.Begin();
        bytes.Byte(0);
        bytes.Byte((byte)flags);
        bytes.Unsigned(answers);
        bytes.Byte((byte)report.Kind);
        bytes.Byte((byte)report.Reason);
        bytes.Fixed(report.Time);
        bytes.Symbol(report.Symbol);
        bytes.Amount(report.Price);
        bytes.Amount(report.Quantity);

        // Execution ids would show the market which trades were slices of one iceberg.
        bytes.Signed(isPrivate ? report.ExecutionId : 0);
        if ((flags & Flags.OwnOrder) != 0)
        {
            bytes.Unsigned(report.Id);
            bytes.Amount(report.Open);
        }
        if ((flags & Flags.OwnIncoming) != 0)
        {
            bytes.Unsigned(report.IncomingId);
            bytes.Amount(report.IncomingOpen);
        }
        if ((flags & Flags.Fault) != 0)
        {
            bytes.Byte((byte)report.Fault.Kind);
            bytes.Amount(report.Fault.Given);
            bytes.Amount(report.Fault.Bound);
        }
        if ((flags & (Flags.Fees | Flags.Balance)) != 0)
            bytes = WriteFunds(bytes, flags, report);
        if (report.Kind is PackedReport.Indicative or PackedReport.OrderFilled)
            bytes.Amount(report.Open);
        writer.EndRecord(bytes);
        return start;
    }

    /// <summary>Copies an account's records as the first release wrote them, which is without their faults.</summary>
    public static void CopyWithoutFaults(ReadOnlySpan<byte> records, ByteWriter writer)
    {
        for (var reader = new ByteReader(records); reader.HasMore;)
        {
            var record = reader.Record();
            var (session, isLast) = AnswerOf(record);
            var place = Write(writer, Read(record) with { Fault = default }, account: 0, session);
            if (isLast)
                MarkEndOfAnswer(writer, place);
        }
    }

    public static void MarkEndOfAnswer(ByteWriter writer, int place) =>
        writer.Written.Span[place] |= (byte)Flags.EndsAnswer;

    /// <summary>The session whose command a record answers, and whether it is the last of that answer.</summary>
    public static (uint Session, bool IsLast) AnswerOf(ReadOnlySpan<byte> record)
    {
        var reader = new ByteReader(record);
        var flags = (Flags)reader.Byte();
        return ((uint)reader.Unsigned(), (flags & Flags.EndsAnswer) != 0);
    }

    /// <summary>
    /// Reads only what an index needs, and returns how many of the account's orders a record changes.
    /// </summary>
    public static int Skim(ReadOnlySpan<byte> record, out ReportKind kind, out long time, Span<ulong> orders)
    {
        var reader = new ByteReader(record);
        var (flags, count) = ((Flags)reader.Byte(), 0);
        reader.Unsigned();
        kind = (ReportKind)reader.Byte();
        var reason = (Reason)reader.Byte();
        time = BinaryPrimitives.ReadInt64LittleEndian(reader.Raw(sizeof(long)));
        if (kind is > ReportKind.Rejected or ReportKind.CancelRejected or ReportKind.ModifyRejected
            || reason == Reason.DuplicateId)
            return 0;
        reader.Raw(reader.Byte());
        reader.SkipAmount();
        reader.SkipAmount();
        reader.Unsigned();
        for (var left = BitOperations.PopCount((uint)(flags & (Flags.OwnOrder | Flags.OwnIncoming))); left > 0; left--)
        {
            orders[count++] = reader.Unsigned();
            reader.SkipAmount();
        }
        return count;
    }

    /// <summary>Reads a record. The reader's own orders get account 0, and all others are hidden.</summary>
    public static PackedReport Read(ReadOnlySpan<byte> record)
    {
        Read(record, out var report);
        return report;
    }

    public static void Read(ReadOnlySpan<byte> record, out PackedReport report)
    {
        var reader = new ByteReader(record);
        var flags = (Flags)reader.Byte();
        reader.Unsigned();
        report = default;
        report.Side = (flags & Flags.Sell) != 0 ? Side.Sell : Side.Buy;
        report.IsAuction = (flags & Flags.Auction) != 0;
        (report.Kind, report.Reason) = ((ReportKind)reader.Byte(), (Reason)reader.Byte());
        (report.Time, report.Symbol) = (reader.Fixed(), reader.Symbol());
        (report.Price, report.Quantity, report.ExecutionId) = (reader.Amount(), reader.Amount(), reader.Signed());
        report.Account = report.IncomingAccount = PackedReport.Hidden;
        if ((flags & Flags.OwnOrder) != 0)
            (report.Account, report.Id, report.Open) = (0, reader.Unsigned(), reader.Amount());
        if ((flags & Flags.OwnIncoming) != 0)
            (report.IncomingAccount, report.IncomingId, report.IncomingOpen) = (0, reader.Unsigned(), reader.Amount());
        if ((flags & Flags.Fault) != 0)
            report.Fault = new Fault((FaultKind)reader.Byte(), reader.Amount(), reader.Amount());
        if ((flags & (Flags.Fees | Flags.Balance)) != 0)
            ReadFunds(reader, flags, ref report);
        if (report.Kind is PackedReport.Indicative or PackedReport.OrderFilled)
            report.Open = reader.Amount();
    }

    public static List<PackedReport> ReadAll(ReadOnlySpan<byte> records)
    {
        var reports = new List<PackedReport>();
        for (var reader = new ByteReader(records); reader.HasMore;)
            reports.Add(Read(reader.Record()));
        return reports;
    }

    private static SpanWriter WriteFunds(SpanWriter bytes, Flags flags, scoped in PackedReport report)
    {
        if (flags.HasFlag(Flags.Fees | Flags.OwnOrder))
            Write(ref bytes, report.Fee);
        if (flags.HasFlag(Flags.Fees | Flags.OwnIncoming))
            Write(ref bytes, report.IncomingFee);
        if (report.Balance is { } balance)
        {
            bytes.Name(balance.Asset);
            bytes.Name(balance.Account);
        }
        return bytes;

        static void Write(ref SpanWriter bytes, PackedFee fee)
        {
            bytes.Amount(fee.Amount);
            bytes.Name(fee.Asset);
        }
    }

    private static void ReadFunds(ByteReader reader, Flags flags, ref PackedReport report)
    {
        if (flags.HasFlag(Flags.Fees | Flags.OwnOrder))
            report.Fee = new PackedFee(reader.Amount(), reader.Symbol().ToString());
        if (flags.HasFlag(Flags.Fees | Flags.OwnIncoming))
            report.IncomingFee = new PackedFee(reader.Amount(), reader.Symbol().ToString());
        if (flags.HasFlag(Flags.Balance))
            report.Balance = new BalanceName(asset: reader.Name(), account: reader.Name());
    }
}
