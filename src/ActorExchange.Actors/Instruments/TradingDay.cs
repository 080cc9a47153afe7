using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Matching.Rules;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

/// <summary>Moves one instrument from phase to phase, as its operator, its schedule and its collar say.</summary>
internal sealed class TradingDay(BookReporter reporter)
{
    // What the schedule last said. It says so again at each start, which must not end an operator's call.
    private TradingPhase scheduled;

    // Set for a collar's call, and for one whose end a halt has held up. Any other call lasts until it is ended.
    private long? callEnds;
    private bool isAsking;

    /// <summary>Whether it is all as a release without phases would have it.</summary>
    public bool IsPlain(Book book) => (book.Phase, scheduled) == default;

    public void Run(in PackedCommand command, Book book, long time)
    {
        var wasBarred = book.Bar != Reason.None;
        if (command.Kind.IsForInstrument())
            Obey(command, book, time);
        else if (command.Kind == CommandKind.EndCall)
            EndIfDue(book, time);
        else if ((TradingPhase)(command.Kind - CommandKind.ScheduledOpen) is var phase && phase != scheduled)
            Follow(scheduled = phase, book, time);

        // To a subscriber that knows no phases, a closed instrument is a halted one.
        if (wasBarred != (book.Bar != Reason.None) || command.Kind is CommandKind.Halt or CommandKind.Resume)
            reporter.PublishStatus(book);
    }

    /// <summary>Hears of each new phase. A call that this class has not asked for is the collar's.</summary>
    public void OnPhase(TradingPhase phase, long time, DayTerms terms)
    {
        if (phase == TradingPhase.Call && !isAsking)
            EndCallAt(time + (terms.CollarSeconds * TimeSpan.TicksPerSecond));
    }

    /// <summary>At a start, and after a change of terms.</summary>
    public void Apply(DayTerms terms, Book book)
    {
        (book.CollarPercent, book.HasClose) = (terms.Collar, terms.Schedule is not null);
        if (terms.Schedule is null && scheduled != TradingPhase.Continuous)
            (scheduled, callEnds) = (TradingPhase.Continuous, book.Phase == TradingPhase.Continuous ? null : 0);

        // The sequencer keeps nothing through a restart.
        if (callEnds is { } ends)
            EndCallAt(ends);
    }

    public void Uncross(Book book)
    {
        callEnds = null;
        book.Uncross();
    }

    public void Save(ByteWriter writer, Book book)
    {
        if (IsPlain(book))
            return;
        writer.Byte((byte)book.Phase);
        writer.Byte((byte)scheduled);
        writer.Signed(callEnds ?? -1);
    }

    public void Load(ref ByteReader reader, Book book)
    {
        book.Phase = TradingPhase.Continuous;
        if (!reader.HasMore)
            return;
        (book.Phase, scheduled) = ((TradingPhase)reader.Byte(), (TradingPhase)reader.Byte());
        callEnds = reader.Signed() is >= 0 and var ends ? ends : null;
    }

    private void Obey(in PackedCommand command, Book book, long time)
    {
        var refusal = command.Kind is CommandKind.Auction or CommandKind.Uncross ? book.Bar : Reason.None;
        reporter.Answer(command, refusal);
        if (refusal != Reason.None)
            return;
        book.IsHalted = command.Kind == CommandKind.Halt;
        if (command.Kind == CommandKind.Auction)
            StartCall(book);
        else if (command.Kind == CommandKind.Uncross)
            Uncross(book);
        else
            EndIfDue(book, time);
    }

    private void Follow(TradingPhase phase, Book book, long time)
    {
        callEnds = null;
        if (phase == TradingPhase.Closed)
            book.Close();
        else if (phase == TradingPhase.Call)
            StartCall(book);
        else if (book.Uncross() == Reason.Halted && book.Phase != TradingPhase.Continuous)
            HoldUp(book, time);
    }

    private void HoldUp(Book book, long time)
    {
        StartCall(book);
        callEnds = time;
    }

    private void StartCall(Book book)
    {
        isAsking = true;
        book.StartCall();
        isAsking = false;
    }

    private void EndIfDue(Book book, long time)
    {
        if (callEnds <= time && !book.IsHalted)
            Uncross(book);
    }

    private void EndCallAt(long time) => reporter.AnnounceCallEnd((callEnds = time).Value);
}
