using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;

namespace ActorExchange.Tests.Sessions;

public sealed class AskQueueTests : ExchangeTest
{
    private volatile bool isStuck = true;
    private long stuckSession;

    [Fact]
    public async Task An_accounts_replies_keep_their_order_and_wait_for_no_other_accounts()
    {
        var door = await OpenDoorAsync();
        door.Tell(Cancel("stuck"), TestActor);
        door.Tell(new DepthRequest("stuck", "not a symbol"), TestActor);

        Assert.IsType<Answer>(await door.Ask(Cancel("other")).Soon());

        isStuck = false;
        await ExpectMsgAsync<Answer>(Wait.Patience);
        await ExpectMsgAsync<Refusal>(Wait.Patience);
    }

    [Fact]
    public async Task The_limit_of_unanswered_requests_is_each_accounts_own()
    {
        var door = await OpenDoorAsync();
        for (var sent = 0; sent < ExchangeActor.MaxUnanswered; sent++)
            door.Tell(Cancel("stuck"), ActorRefs.Nobody);

        var refusal = Assert.IsType<Refusal>(await door.Ask(Cancel("stuck")).Soon());
        Assert.Equal(ExchangeError.LimitReached, refusal.Error);
        Assert.IsType<Answer>(await door.Ask(Cancel("other")).Soon());
        isStuck = false;
    }

    private static CommandRequest Cancel(string account) => new(account, new CancelOrder(1));

    /// <summary>The exchange's actor, with the commands of the account "stuck" lost on their way for now.</summary>
    private async Task<IActorRef> OpenDoorAsync()
    {
        var access = (await StartAsync()).Access;
        var clients = Own(new ClientPool(new FaultyDialer(access.Dialer, IsLost)));
        return Sys.ActorOf(ActorFactory.Props(() => new ExchangeActor(access.Sessions, access.Accounts, clients)));
    }

    private bool IsLost(Packet packet)
    {
        if (packet.Message is Login { Account: "stuck" })
            stuckSession = packet.Session;
        return isStuck && packet.Session == stuckSession && packet.Message is ActorExchange.Protocol.Sessions.Commands;
    }
}
