namespace ActorExchange.Host.Playback;

/// <summary>Tells how the work is going: in one changing line on a terminal, or else in a line now and then.</summary>
internal sealed class Progress(TextWriter output, bool isTerminal)
{
    private const string ClearLine = "\r\e[K";

    private readonly Lock gate = new();
    private Func<string>? status;

    public static Progress OnStandardError() => new(Console.Error, !Console.IsErrorRedirected);

    public void Say(string line) => output.WriteLine(line);

    /// <summary>Shows a status, asked for from another thread, until the result is disposed.</summary>
    public IDisposable While(Func<string> describe)
    {
        status = describe;
        var period = TimeSpan.FromSeconds(isTerminal ? 0.25 : 5);
        return new Showing(this, new Timer(_ => Show(), null, period, period));
    }

    private void Show()
    {
        lock (gate)
        {
            if (status is not null)
                output.Write(isTerminal ? ClearLine + status() : status() + output.NewLine);
        }
    }

    private void Hide()
    {
        lock (gate)
        {
            status = null;
            output.Write(isTerminal ? ClearLine : "");
        }
    }

    private sealed class Showing(Progress progress, Timer timer) : IDisposable
    {
        public void Dispose()
        {
            timer.Dispose();
            progress.Hide();
        }
    }
}
