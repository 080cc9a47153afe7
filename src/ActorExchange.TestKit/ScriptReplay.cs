using ActorExchange.Grader.Checking;
using ActorExchange.Grader.Running;
using ActorExchange.Grader.Scripts;
using ActorExchange.Protocol.Text;
using ActorExchange.Replay;
using Akka.TestKit;
using Xunit;

namespace ActorExchange.Testing;

/// <summary>
/// Replays a grader script on a fresh exchange in the test's <see cref="TestKitBase.Sys"/>. A malformed script or a
/// broken rule fails the test with the cause.
/// </summary>
public static class ScriptReplay
{
    /// <summary>Replays a script file.</summary>
    /// <param name="test">The running test.</param>
    /// <param name="path">The file.</param>
    public static Task<ReplayResult> ReplayFileAsync(this TestKitBase test, string path) => ReplayAsync(test, () =>
    {
        using var file = LineReader.Open(path);
        return ScriptParser.ReadScript(file);
    });

    /// <summary>Replays the text of a script.</summary>
    /// <param name="test">The running test.</param>
    /// <param name="script">The lines of the script.</param>
    public static Task<ReplayResult> ReplayTextAsync(this TestKitBase test, string script) =>
        ReplayAsync(test, () => ScriptParser.ReadScript(script));

    private static async Task<ReplayResult> ReplayAsync(TestKitBase test, Func<Script> read)
    {
        var script = ReadOrFail(read);
        var runner = new Runner(new CheckOptions(), test.Dilated(Runner.DefaultPatience));

        // Off the test's synchronization context, whose few threads other tests may be holding.
        var verdict = await Task.Run(() => runner.RunAsync(script, new InProcessEngine(test.Sys)));
        if (verdict.Violation is { } violation)
            Assert.Fail($"{script.Name}: {violation}");
        return new ReplayResult { Commands = script.Commands.Count, RestingOrders = verdict.RestingOrders };
    }

    private static Script ReadOrFail(Func<Script> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw Xunit.Sdk.FailException.ForFailure(error.Message);
        }
    }
}
