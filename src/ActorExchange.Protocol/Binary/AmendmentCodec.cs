using ActorExchange.Protocol.Operating;

namespace ActorExchange.Protocol.Binary;

/// <summary>An amendment in the journal, in a snapshot, and between a cluster's nodes.</summary>
internal static class AmendmentCodec
{
    /// <summary>The numbers are stored, so they never change.</summary>
    private enum Tag : byte
    {
        Account = 1,
        Asset = 2,
        Instrument = 3,
    }

    public static void Write(ByteWriter writer, Amendment amendment)
    {
        writer.Signed(amendment.Version);
        writer.Text(amendment.Name);
        switch (amendment)
        {
            case AccountAmendment account:
                writer.Byte((byte)Tag.Account);
                Write(writer, account.Key);
                writer.Flag(account.IsSuspended);
                AccountCodec.Write(writer, account.Limits);
                break;
            case AssetAmendment asset:
                writer.Byte((byte)Tag.Asset);
                writer.Byte((byte)asset.Asset.Decimals);
                writer.Signed(asset.MaxTransfers);
                writer.Signed(asset.MaxHolders);
                break;
            case InstrumentAmendment instrument:
                writer.Byte((byte)Tag.Instrument);
                Write(writer, instrument.Terms);
                Write(writer, instrument.InSettings);
                writer.Flag(instrument.HasLapsed);
                break;
        }
    }

    public static Amendment Read(ref ByteReader reader)
    {
        var (version, name) = (reader.Signed(), reader.Text());
        Amendment amendment = (Tag)reader.Byte() switch
        {
            Tag.Account => new AccountAmendment(name)
            {
                Key = reader.Flag() ? new IssuedKey(reader.Text(), reader.Flag(), reader.Text()) : null,
                IsSuspended = reader.Flag(),
                Limits = AccountCodec.ReadLimits(ref reader),
            },
            Tag.Asset => new AssetAmendment(new Asset(name, reader.Byte()), reader.Count(), reader.Count()),
            Tag.Instrument => new InstrumentAmendment(name, TermsIn(reader.Record()), TermsIn(reader.Record()))
            {
                HasLapsed = reader.Flag(),
            },
            var tag => throw new InvalidDataException($"amendment type {tag} is from a newer version"),
        };
        return amendment with { Version = version };
    }

    public static void WriteAll(ByteWriter writer, List<Amendment> amendments)
    {
        writer.Signed(amendments.Count);
        amendments.ForEach(amendment => Write(writer, amendment));
    }

    public static List<Amendment> ReadAll(ref ByteReader reader)
    {
        var amendments = new List<Amendment>();
        for (var left = reader.Count(); left > 0; left--)
            amendments.Add(Read(ref reader));
        return amendments;
    }

    private static Instrument? TermsIn(ReadOnlySpan<byte> record) =>
        record.IsEmpty ? null : InstrumentCodec.Read(record);

    private static void Write(ByteWriter writer, Instrument? terms)
    {
        if (terms is null)
            writer.Byte(0);
        else
            InstrumentCodec.Write(writer, terms);
    }

    private static void Write(ByteWriter writer, IssuedKey? key)
    {
        writer.Flag(key is not null);
        if (key is null)
            return;
        writer.Text(key.Hash);
        writer.Flag(key.IsOperator);
        writer.Text(key.HashInSettings);
    }
}
