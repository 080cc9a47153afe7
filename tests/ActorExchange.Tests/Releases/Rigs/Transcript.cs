namespace ActorExchange.Tests.Releases;

/// <summary>A file of steps, each on a line that starts with "> ", and under each what the release answered.</summary>
internal static class Transcript
{
    private const string Prompt = "> ";

    public static IEnumerable<(string Step, string[] Answers)> Steps(string[] lines) =>
        from line in lines.Index()
        where IsStep(line.Item)
        select (line.Item[Prompt.Length..], lines.Skip(line.Index + 1).TakeWhile(next => !IsStep(next)).ToArray());

    /// <summary>Takes the file's steps, and puts their answers in place of any that it has.</summary>
    public static async Task RecordAsync(string path, Func<string, Task<string[]>> take)
    {
        var lines = new List<string>();
        foreach (var (step, _) in Steps(await File.ReadAllLinesAsync(path)))
            lines.AddRange([Prompt + step, .. await take(step)]);
        await File.WriteAllLinesAsync(path, lines);
    }

    private static bool IsStep(string line) => line.StartsWith(Prompt, StringComparison.Ordinal);
}
