using System.IO.Pipelines;

namespace ActorExchange.Grader.Running;

/// <summary>Carries an engine's lines to the runner within one process.</summary>
internal static class OutputPipe
{
    /// <summary>A writer waits once this much is unread. Disposing the writer ends the reader's stream.</summary>
    private const int CapacityBytes = 4 << 20;

    public static (Stream Reader, Stream Writer) Open()
    {
        // Inline, because both ends block a thread, and waking them must not wait for a busy thread pool.
        var pipe = new Pipe(new PipeOptions(
            readerScheduler: PipeScheduler.Inline,
            writerScheduler: PipeScheduler.Inline,
            pauseWriterThreshold: CapacityBytes,
            resumeWriterThreshold: CapacityBytes / 2,
            useSynchronizationContext: false));
        return (pipe.Reader.AsStream(), pipe.Writer.AsStream());
    }
}
