using System.IO.Pipelines;
using System.Text;
using ActorExchange.Grader.Checking;
using ActorExchange.Grader.Running;
using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Tests;

public class RunnerTests
{
    private static readonly Runner Patient = new(new(), TimeSpan.FromSeconds(60));
    private static readonly Runner Hasty = new(new(), TimeSpan.FromSeconds(0.2));

    [Fact]
    public async Task Clients_send_at_the_same_time()
    {
        using var allSending = new Barrier(3);
        var engine = new ListEngine { BeforeSend = _ => Assert.True(allSending.SignalAndWait(60_000)) };

        var verdict = await Patient.RunAsync(Given.Script("3;o;0 B 1 A 1 1;1 B 2 A 1 1;2 B 3 A 1 1"), engine);

        Assert.Equal(new Verdict(null, Lines: 3, RestingOrders: 3), verdict);
    }

    [Theory]
    [InlineData("2;o;0 s 100;0 B 1 A 1 1;.;1 B 2 A 1 1")]
    [InlineData("2;o;1 w 1;1 B 2 A 1 1;0 s 100;0 B 1 A 1 1")]
    public async Task Barriers_and_waits_hold_a_thread_back(string script)
    {
        var sent = new List<uint>();

        await Patient.RunAsync(Given.Script(script), new ListEngine { BeforeSend = command => sent.Add(command.Id) });

        Assert.Equal([1u, 2u], sent);
    }

    [Fact]
    public async Task Each_connection_is_opened_and_closed_once()
    {
        var engine = new ListEngine();

        await Patient.RunAsync(Given.Script("2;o;0 B 1 A 1 1;0 x;0 o;0 B 2 A 1 1"), engine);

        Assert.Equal((3, 3), (engine.Opened, engine.Closed));
    }

    [Fact]
    public async Task A_sleep_is_not_silence()
    {
        var runner = new Runner(new(), TimeSpan.FromSeconds(1));

        var verdict = await runner.RunAsync(Given.Script("1;s 1300;o;B 1 A 1 1"), new ListEngine());

        Assert.Equal(new Verdict(null, Lines: 1, RestingOrders: 1), verdict);
    }

    [Fact]
    public async Task Silence_ends_the_run_and_names_the_command()
    {
        var verdict = await Hasty.RunAsync(Given.Script("1;o;B 1 A 1 1;w 1"), new ListEngine { Print = _ => "" });

        Assert.StartsWith(
            "rule all-answered: no full answer to 1 of 1 commands: the engine was silent for 0.2 s\nscript:3: B 1",
            verdict.Violation?.ToString());
    }

    [Theory]
    [InlineData("{0}{0}", "rule answered-once: ")]
    [InlineData("{0}{0}{0}{0}", "rule answered-once: ")]
    [InlineData("{0}bye\n", "rule line-format: output line 2 is 'bye'")]
    [InlineData("{0,5000}", "rule line-format: output line 1 is longer than")]
    public async Task Anything_more_than_the_answer_fails_the_run(string format, string failure)
    {
        var engine = new ListEngine { Print = line => string.Format(null, format, line) };

        var verdict = await Patient.RunAsync(Given.Script("1;o;B 1 A 1 1"), engine);

        Assert.StartsWith(failure, verdict.Violation?.ToString());
    }

    [Fact]
    public async Task Cancelling_a_run_wakes_its_threads_and_stops_the_engine()
    {
        using var cancellation = new CancellationTokenSource();
        var engine = new ListEngine { BeforeSend = _ => cancellation.Cancel() };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => Patient.RunAsync(Given.Script("2;o;0 B 1 A 1 1;s 600000"), engine, cancellation.Token));

        Assert.True(engine.Stopped);
    }

    private sealed class ListEngine : IEngine, IEngineClient
    {
        private readonly ListExchange exchange = new();
        private readonly Pipe pipe = new();
        private int opened;
        private int closed;
        private int time;

        public Action<ScriptCommand> BeforeSend { get; init; } = _ => { };

        public Func<string, string> Print { get; init; } = line => line;

        public int Opened => opened;

        public int Closed => closed;

        public bool Stopped { get; private set; }

        public Stream Output => pipe.Reader.AsStream();

        public IEngineClient Connect(CancellationToken cancellation)
        {
            Interlocked.Increment(ref opened);
            return this;
        }

        public void Send(in ScriptCommand command, CancellationToken cancellation)
        {
            BeforeSend(command);
            lock (exchange)
            {
                foreach (var line in exchange.Answer(command).TakeWhile(_ => !Stopped))
                    pipe.Writer.AsStream().Write(Encoding.ASCII.GetBytes(Print($"{line} {++time}\n")));
            }
        }

        public void Dispose() => Interlocked.Increment(ref closed);

        public Task StopAsync()
        {
            lock (exchange)
            {
                Stopped = true;
                pipe.Writer.Complete();
            }

            return Task.CompletedTask;
        }
    }
}
