namespace ActorExchange.Tests.Fix;

/// <summary>The real program with a FIX port.</summary>
internal static class FixHosts
{
    /// <summary>Starts a host, durable unless the arguments say otherwise, and returns its FIX address.</summary>
    public static async Task<(RunningProgram Host, string Address)> ServeFixAsync(
        this Workbench bench, params string[] arguments)
    {
        var (host, _) = await bench.ServeDurablyAsync(["--fix-port", "0", .. arguments]);
        return (host, await host.LoggedAsync(@"FIX 4\.4 is on (\S+),"));
    }
}
