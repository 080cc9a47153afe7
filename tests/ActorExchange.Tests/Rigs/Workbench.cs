using System.Diagnostics;
using System.Reflection;
using System.Runtime.Versioning;

namespace ActorExchange.Tests;

/// <summary>A scratch folder in which to run the real program. Disposing it ends what it started.</summary>
internal sealed class Workbench : IDisposable
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "ActorExchange.Host.dll");
    private static readonly string Dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();
    private readonly List<RunningProgram> started = [];

    public static string Root { get; } = typeof(Workbench).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(attribute => attribute.Key == "RepositoryRoot").Value!;

    public static string Scenarios => Path.Combine(Root, "scripts", "scenarios");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    /// <summary>Writes a file from text in which ';' ends a line.</summary>
    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text.Replace(';', '\n'));

    /// <summary>Writes an engine program, in which <c>engine</c> is the real one.</summary>
    [UnsupportedOSPlatform("windows")]
    public void WriteEngine(string name, string command)
    {
        // Copied by another process: while this one holds a file open for writing, its forks keep it from being run.
        Write("source", $"#!/bin/sh;engine() {{;exec '{Dotnet}' '{Program}' engine \"$@\";}};{command};");
        File.SetUnixFileMode(
            PathOf("source"), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        using var copy = Process.Start("cp", [PathOf("source"), PathOf(name)]);
        copy.WaitForExit();
    }

    public RunningProgram Start(params string[] arguments) => Start(arguments, closeOutput: false);

    public RunningProgram Start(string[] arguments, bool closeOutput, Action<ProcessStartInfo>? adjust = null)
    {
        var start = new ProcessStartInfo(Dotnet, [Program, .. arguments]) { WorkingDirectory = folder.FullName };
        adjust?.Invoke(start);
        lock (started)
        {
            started.Add(new RunningProgram(start, closeOutput));
            return started[^1];
        }
    }

    /// <summary>Starts a host in memory on a free port, and waits until it is ready.</summary>
    public Task<(RunningProgram Host, string Address)> ServeAsync(params string[] arguments) =>
        ServeDurablyAsync(["--in-memory", .. arguments]);

    public async Task<(RunningProgram Host, string Address)> ServeDurablyAsync(params string[] arguments)
    {
        var host = Start(["serve", "--port", "0", .. arguments]);
        return (host, await host.AddressAsync());
    }

    public Task<(int Code, string Output, string Errors)> RunAsync(params string[] arguments) =>
        PipeAsync("", arguments);

    /// <summary>Runs the program on input in which ';' ends a line.</summary>
    public async Task<(int Code, string Output, string Errors)> PipeAsync(string input, params string[] arguments)
    {
        var program = Start(arguments);
        try
        {
            await program.Input.WriteAsync(input.Replace(';', '\n'));
            program.Input.Close();
        }
        catch (IOException)
        {
            // It ended without reading, and its exit code and errors say why.
        }
        return await program.ExitAsync();
    }

    public void Dispose()
    {
        started.ForEach(program => program.Dispose());
        folder.Delete(recursive: true);
    }
}
