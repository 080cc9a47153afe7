namespace ActorExchange.Host.Startup;

/// <summary>For the commands that make up orders of their own.</summary>
internal static class OrderIds
{
    /// <summary>An id can be used only once, so each run starts beyond all earlier ones.</summary>
    public static ulong FirstOfRun() => (ulong)DateTime.UtcNow.Ticks * 16;
}
