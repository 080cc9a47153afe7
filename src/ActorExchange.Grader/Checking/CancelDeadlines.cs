namespace ActorExchange.Grader.Checking;

/// <summary>Ranks the cancels of one id from several connections by which of them can wait least.</summary>
internal static class CancelDeadlines
{
    /// <summary>Walks back through the commands, giving each the last answer before its successor's.</summary>
    public static void Assign(List<SentCommand> commands, OutputLine[] sorted)
    {
        var answers = Enumerable.Range(0, sorted.Length)
            .GroupBy(at => (sorted[at].AnswersCancel, sorted[at].Id))
            .ToDictionary(places => places.Key, places => places.ToArray());
        var limits = new Dictionary<SentCommand, int>();
        foreach (var sent in Enumerable.Reverse(commands))
        {
            var limit = limits.Remove(sent, out var successor) ? successor : sorted.Length;
            var places = answers.GetValueOrDefault((sent is SentCancel, sent.Command.Id), []);
            var deadline = sent is SentCancel cancel
                ? cancel.Deadline = LastBefore(places, limit)
                : places.FirstOrDefault(limit);
            if (sent.Previous is { } previous)
                limits[previous] = deadline;
        }
    }

    private static int LastBefore(int[] places, int limit)
    {
        var found = Array.BinarySearch(places, limit);
        var earlier = found < 0 ? ~found : found;
        return earlier == 0 ? limit : places[earlier - 1];
    }
}
