using System.Diagnostics;
using System.Reflection;
using System.Runtime.Versioning;

namespace ActorExchange.Tests.Replay;

/// <summary>A scratch folder in which to run the real program.</summary>
internal sealed class Workbench : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "ActorExchange.Host.dll");
    private static readonly string Dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();
    private readonly List<Process> _started = [];

    public static string Root { get; } = typeof(Workbench).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(attribute => attribute.Key == "RepositoryRoot").Value!;

    public static string Scenarios => Path.Combine(Root, "scripts", "scenarios");

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    /// <summary>Writes a file from text in which ';' ends a line.</summary>
    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text.Replace(';', '\n'));

    /// <summary>Writes an engine program, in which <c>engine</c> is the real one.</summary>
    [UnsupportedOSPlatform("windows")]
    public void WriteEngine(string name, string command)
    {
        // Copied by another process: while this one holds a file open for writing, its forks keep it from being run.
        Write("source", $"#!/bin/sh;engine() {{;exec '{Dotnet}' '{Program}' engine \"$@\";}};{command};");
        File.SetUnixFileMode(PathOf("source"), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        using var copy = Process.Start("cp", [PathOf("source"), PathOf(name)]);
        copy.WaitForExit();
    }

    public Process Start(params string[] arguments)
    {
        _started.Add(Process.Start(new ProcessStartInfo(Dotnet, [Program, .. arguments])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!);
        return _started[^1];
    }

    public async Task<(int Code, string Output, string Errors)> RunAsync(params string[] arguments)
    {
        var process = Start(arguments);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync().WaitAsync(Patience);
        return (process.ExitCode, await output, await errors);
    }

    public void Dispose()
    {
        foreach (var process in _started)
        {
            process.Kill(entireProcessTree: true);
            process.Dispose();
        }

        _folder.Delete(recursive: true);
    }
}
