using System.Runtime.Versioning;
using ActorExchange.Grader.Checking;
using ActorExchange.Grader.Running;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class ProgramEngineTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private string Program => Path.Combine(folder.FullName, "engine");

    [Theory]
    [InlineData("echo out of luck >&2; exit 3", "rule engine-fault: the engine exited with code 3\n")]
    [InlineData("echo out of luck >&2; exit 3", "its standard error ends:\n  out of luck")]
    [InlineData("kill -TERM $$", "rule engine-fault: the engine exited with code 143 (signal 15)")]
    [InlineData("exit 0", "rule all-answered: no full answer to 1 of 1 commands: the output ended")]
    [InlineData("echo Welcome; exec sleep 600", "rule line-format: output line 1 is 'Welcome'")]
    [InlineData("exec yes 'B 1 A 1 1 1'", "rule answered-once: ")]
    public async Task A_broken_program_fails_with_the_cause(string body, string failure) =>
        Assert.Contains(failure, (await RunAsync(body, patienceSeconds: 60))?.ToString());

    [Fact]
    public async Task A_program_that_never_listens_fails() => Assert.Equal(
        "rule engine-fault: the engine took no connection for 0.2 s",
        (await RunAsync("exec sleep 600", patienceSeconds: 0.2))?.ToString());

    [Fact]
    public async Task The_program_and_its_socket_folder_are_gone_after_a_run()
    {
        await RunAsync("echo $$ \"$1\" > \"$0.notes\"; echo done; exec sleep 600", patienceSeconds: 60);

        var notes = File.ReadAllText($"{Program}.notes").Trim().Split(' ', 2);
        Assert.DoesNotContain(notes[0], System.Diagnostics.Process.GetProcesses().Select(process => $"{process.Id}"));
        Assert.False(Directory.Exists(Path.GetDirectoryName(notes[1])));
    }

    [Fact]
    public void A_path_that_cannot_be_run_is_bad_input()
    {
        Assert.EndsWith("no such file", Assert.Throws<InputException>(() => new ProgramEngine(Program)).Message);
        File.WriteAllText(Program, "#!/bin/sh\n");
        Assert.Contains("not executable", Assert.Throws<InputException>(() => new ProgramEngine(Program)).Message);
        Assert.EndsWith("directory", Assert.Throws<InputException>(() => new ProgramEngine(folder.FullName)).Message);
    }

    public void Dispose() => folder.Delete(recursive: true);

    private async Task<Violation?> RunAsync(string body, double patienceSeconds)
    {
        File.WriteAllText(Program, $"#!/bin/sh\n{body}\n");
        File.SetUnixFileMode(Program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        var runner = new Runner(new(), TimeSpan.FromSeconds(patienceSeconds));
        return (await runner.RunAsync(Given.Script("1;o;B 1 A 1 1"), new ProgramEngine(Program))).Violation;
    }
}
