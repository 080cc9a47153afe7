namespace ActorExchange.Chaos.Simulation;

/// <summary>Faults of one client's connection. Each begins with a packet, in a direction that the seed picks.</summary>
internal static class LinkFaults
{
    public static Fault[] All { get; } =
    [
        new("link cut", CutAsync),
        new("link loses a packet", scene => StrikeAsync(scene, (_, _) => false)),
        new("link delayed", DelayAsync),
        new("link half-open", HalfOpenAsync),
        new("link delivers after its successor", DeliverLateAsync),
    ];

    private static Task<(Wire Wire, Lane Lane)> StrikeAsync(Scene scene, Line.Effect effect) =>
        scene.Any(scene.Clients.Lines).SetAsync(isToNode: scene.Any(true, false), effect);

    private static bool Hold(Wire wire, Lane lane)
    {
        lane.Hold();
        return true;
    }

    private static async Task CutAsync(Scene scene) => await StrikeAsync(scene, (wire, _) =>
    {
        wire.Close();
        return false;
    });

    private static async Task DelayAsync(Scene scene)
    {
        var (_, lane) = await StrikeAsync(scene, Hold);
        await scene.PauseAsync();
        lane.Release();
    }

    // The other direction still works. Closing it stands for the client's ten seconds of patience.
    private static async Task HalfOpenAsync(Scene scene)
    {
        var (wire, _) = await StrikeAsync(scene, (_, lane) => lane.IsLosing = true);
        await scene.PauseAsync();
        wire.Close();
    }

    private static async Task DeliverLateAsync(Scene scene)
    {
        var line = scene.Any(scene.Clients.Lines);
        var (wire, lane) = await line.SetAsync(isToNode: scene.Any(true, false), Hold);
        await scene.PauseAsync();
        wire.Close();

        // Until the node answers on the next wire.
        await line.SetAsync(isToNode: false, (_, _) => true);
        lane.Release();
    }
}
