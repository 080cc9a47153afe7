using System.Collections.Concurrent;
using System.IO.Pipelines;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Client.Dispatch;
using ActorExchange.Client.Remote;
using Akka.Actor;

namespace ActorExchange.Tests.Pipeline;

public sealed class HandOffTests : ExchangeTest
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_actor_runs_on_its_senders_thread_only_if_that_is_lent(bool isLent)
    {
        HandOffDispatcher.AddTo(Sys);
        var actor = Sys.ActorOf(Stages.Props(() => new ThreadTeller()));

        // Its mailbox may still be finishing its start on the pool, and a message would then join that turn.
        await Wait.UntilAsync(() => OnOwnThread(() =>
        {
            Task<Thread> reply;
            using (HandOff.If(isLent))
                reply = actor.Ask<Thread>("which?");
            return (reply.Result == Thread.CurrentThread) == isLent;
        }));
    }

    [Fact]
    public async Task Work_that_never_ends_moves_to_the_pool_and_none_is_lost()
    {
        var threads = new ConcurrentQueue<Thread>();
        void Again()
        {
            threads.Enqueue(Thread.CurrentThread);
            if (threads.Count < 3 * HandOff.MaxTurns)
                HandOff.Schedule(new Job(Again));
        }

        var lender = await OnOwnThread(() =>
        {
            using (HandOff.If(isBrief: true))
                HandOff.Schedule(new Job(Again));
            return Thread.CurrentThread;
        });

        await Wait.UntilAsync(() => threads.Count == 3 * HandOff.MaxTurns);
        Assert.Equal(HandOff.MaxTurns, threads.Count(thread => thread == lender));
    }

    [Fact]
    public async Task A_connection_reads_on_while_a_small_frames_work_holds_its_thread()
    {
        var (pipe, frames) = (new Pipe(), new ConcurrentQueue<byte>());
        var (held, released) = (new TaskCompletionSource(), new TaskCompletionSource());
        var reading = new FrameReceiver(pipe.Reader.AsStream(), 100, budget: null, frame =>
        {
            frames.Enqueue(frame[0]);
            if (frame[0] == 1)
                HandOff.Schedule(new Job(() => _ = held.TrySetResult() && released.Task.Wait(2 * Wait.Patience)));
        }).RunAsync();

        await pipe.Writer.WriteAsync(new byte[] { 1, 0, 0, 0, 1 });
        await Wait.UntilAsync(() => held.Task.IsCompleted);
        await pipe.Writer.WriteAsync(new byte[] { 1, 0, 0, 0, 2, 1, 0, 0, 0, 3 });
        await pipe.Writer.CompleteAsync();
        await reading.Soon();
        released.SetResult();

        Assert.Equal(new byte[] { 1, 2, 3 }, frames);
    }

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default).Soon();

    private sealed class Job(Action work) : IThreadPoolWorkItem
    {
        public void Execute() => work();
    }

    private sealed class ThreadTeller : UntypedActor
    {
        protected override void OnReceive(object message) => Sender.Tell(Thread.CurrentThread);
    }
}
