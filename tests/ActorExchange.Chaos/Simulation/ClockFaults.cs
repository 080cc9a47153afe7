namespace ActorExchange.Chaos.Simulation;

/// <summary>Jumps of a millisecond to about a day. They last into the faults that follow.</summary>
internal static class ClockFaults
{
    public static Fault[] All { get; } =
    [
        new("clock jumps forward", scene => JumpAsync(scene, direction: 1)),
        new("clock jumps back", scene => JumpAsync(scene, direction: -1)),
    ];

    private static async Task JumpAsync(Scene scene, int direction)
    {
        await scene.PauseAsync();
        if (direction > 0)
            scene.Site.Clock.CatchUp();
        scene.Site.Clock.Jump(TimeSpan.FromMilliseconds(direction * Math.Pow(10, 8 * scene.Random.NextDouble())));
    }
}
