using ActorExchange.Testing;
using Akka.TestKit.Xunit2;
using Xunit.Sdk;

namespace ActorExchange.Tests.Replay;

public class ScriptReplayTests() : TestKit("exchange { listed-only = on, instruments { ACME { tick = 1, lot = 1 } } }")
{
    [Fact]
    public async Task Each_replay_has_a_fresh_exchange()
    {
        Assert.Equal(1, (await this.ReplayTextAsync("1\no\nB 1 ACME 100 5")).RestingOrders);
        Assert.Equal(1, (await this.ReplayTextAsync("1\no\nS 1 ACME 100 5")).RestingOrders);
    }

    [Fact]
    public async Task A_failed_run_fails_the_test_with_the_rule()
    {
        var failure = await Assert.ThrowsAsync<FailException>(() => this.ReplayTextAsync("1\no\nB 1 BOLT 100 5"));

        Assert.Equal("script: rule engine-fault: the exchange rejected order 1: symbol", failure.Message);
    }

    [Fact]
    public async Task A_bad_script_fails_the_test_with_its_line()
    {
        var failure = await Assert.ThrowsAsync<FailException>(() => this.ReplayTextAsync("1\no\no"));

        Assert.Equal("script:3: thread 0 is already connected", failure.Message);
    }

    [Fact]
    public void The_manual_shows_the_example_that_is_compiled_here()
    {
        var example = File.ReadAllText(Path.Combine(Workbench.Root, "tests/ActorExchange.Tests/Replay/SweepTests.cs"));

        Assert.Contains(
            example.Replace($"namespace {typeof(SweepTests).Namespace};\n\n", ""),
            File.ReadAllText(Path.Combine(Workbench.Root, "docs/replay.md")));
    }
}
