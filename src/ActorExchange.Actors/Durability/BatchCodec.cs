using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Durability;

/// <summary>
/// A batch in the journal: its time, then tagged items up to an end mark. An entry is a run of batches.
/// </summary>
internal static class BatchCodec
{
    /// <summary>The numbers are stored, so they never change.</summary>
    private enum Item : byte
    {
        End = 0,
        Command = 1,

        /// <summary>The account and origin of the commands that follow.</summary>
        Sender = 2,
        HostStarted = 3,
        SessionOpened = 4,

        /// <summary>Makes a release that knows only short symbols refuse the rules that follow.</summary>
        LongSymbols = 5,

        /// <summary>In place of <see cref="HostStarted"/>, for rules that have assets.</summary>
        HostStartedWithFunds = 6,

        /// <summary>The closed symbols of the rules that it follows.</summary>
        Closed = 7,
        Amended = 8,

        /// <summary>The schedules' names and the collars of the rules that it follows.</summary>
        DayTerms = 9,
    }

    public static void Write(ByteWriter writer, SequencedBatch batch)
    {
        writer.Fixed(batch.Time);
        foreach (var directive in batch.Input.Directives)
            Write(writer, directive);

        (int Account, uint Origin) sender = default;
        for (var index = 0; index < batch.Input.Count; index++)
        {
            ref readonly var command = ref batch.Input.Commands[index];
            if (command.Kind == CommandKind.Query)
                continue;
            if (sender != (command.Account, command.Origin))
            {
                sender = (command.Account, command.Origin);
                writer.Byte((byte)Item.Sender);
                writer.Signed(sender.Account);
                writer.Unsigned(sender.Origin);
            }
            writer.Byte((byte)Item.Command);
            batch.Write(index, writer);
        }
        writer.Byte((byte)Item.End);
    }

    /// <summary>Fills a batch, and returns how many bytes it took.</summary>
    public static int Read(ReadOnlySpan<byte> bytes, CommandBatch batch)
    {
        var reader = new ByteReader(bytes);
        (int Account, uint Origin) sender = default;
        batch.ReplayTime = reader.Fixed();
        while (true)
        {
            switch ((Item)reader.Byte())
            {
                case Item.Command:
                    CommandCodec.Read(ref reader, out var command);
                    if (!command.IsJournaled)
                        throw new InvalidDataException($"command type {(byte)command.Kind} is from a newer version");
                    (command.Account, command.Origin) = sender;
                    batch.Add(command);
                    break;
                case Item.Sender:
                    sender = (reader.Count(), (uint)reader.Unsigned());
                    break;
                case Item.HostStarted:
                    batch.Directives.Add(new HostStarted(TradingRules.Read(ref reader)));
                    break;
                case Item.HostStartedWithFunds:
                    batch.Directives.Add(new HostStarted(TradingRules.Read(ref reader).WithFunds(ref reader)));
                    break;
                case Item.Closed when batch.Directives is [.., HostStarted started]:
                    batch.Directives[^1] = new HostStarted(started.Rules.WithClosed(reader.Symbols()));
                    break;
                case Item.DayTerms when batch.Directives is [.., HostStarted started]:
                    batch.Directives[^1] = new HostStarted(started.Rules.WithDayTerms(ref reader));
                    break;
                case Item.Amended:
                    batch.Directives.Add(new Amended(AmendmentCodec.Read(ref reader))
                    {
                        Account = reader.Count() is > 0 and var account ? account : null,
                        IsElsewhere = reader.Flag(),
                    });
                    break;
                case Item.SessionOpened:
                    batch.Directives.Add(new SessionOpened(reader.Fixed(), reader.Text(), reader.Flag()));
                    break;
                case Item.LongSymbols:
                    break;
                case Item.End:
                    return reader.Position;
                case var item:
                    throw new InvalidDataException($"item type {item} is from a newer version");
            }
        }
    }

    private static void Write(ByteWriter writer, Directive directive)
    {
        switch (directive)
        {
            case HostStarted started:
                Write(writer, started.Rules);
                break;
            case Amended amended:
                writer.Byte((byte)Item.Amended);
                AmendmentCodec.Write(writer, amended.Amendment);
                writer.Signed(amended.Account ?? 0);
                writer.Flag(amended.IsElsewhere);
                break;
            case SessionOpened opened:
                writer.Byte((byte)Item.SessionOpened);
                writer.Fixed(opened.Id);
                writer.Text(opened.Account);
                writer.Flag(opened.CancelOnDisconnect);
                break;
        }
    }

    private static void Write(ByteWriter writer, TradingRules rules)
    {
        if (rules.HasLongSymbols)
            writer.Byte((byte)Item.LongSymbols);
        writer.Byte((byte)(rules.Funds.HasAssets ? Item.HostStartedWithFunds : Item.HostStarted));
        rules.Write(writer);
        if (rules.Funds.HasAssets)
            rules.WriteFunds(writer);
        if (rules.HasDayTerms)
        {
            writer.Byte((byte)Item.DayTerms);
            rules.WriteDayTerms(writer);
        }
        if (rules.Closed is null)
            return;
        writer.Byte((byte)Item.Closed);
        writer.Symbols(rules.Closed);
    }
}
