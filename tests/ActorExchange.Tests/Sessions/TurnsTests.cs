using ActorExchange.Actors.Sessions;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Tests.Sessions;

public sealed class TurnsTests
{
    private const int Packet = SessionLimits.PacketCommands;

    private readonly Turns turns = new();
    private readonly Session poor = new(1, 1, new(1, "poor"), false), other = new(2, 2, new(2, "other"), false);

    [Fact]
    public void A_session_in_debt_gives_way_for_that_many_of_the_others_commands()
    {
        turns.Charge(poor, 3 * Packet);
        turns.Add(poor);
        turns.Add(other);

        Assert.Equal("other other other poor other poor", string.Join(' ', Enumerable.Range(0, 6).Select(_ => Next())));
    }

    [Fact]
    public void Alone_it_sends_a_packet_whenever_the_exchange_is_not_busy()
    {
        turns.Charge(poor, 100 * Packet);
        turns.Add(poor);

        Assert.Equal("poor", Next());
        Assert.False(turns.HasNext());
        turns.CountFinished(Packet);
        Assert.Equal("poor", Next());
    }

    private string Next()
    {
        Assert.True(turns.HasNext());
        var session = turns.Take();
        turns.CountSent(Packet);
        turns.Add(session);
        return session.Account.Name;
    }
}
