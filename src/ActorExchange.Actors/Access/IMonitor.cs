namespace ActorExchange.Actors.Access;

/// <summary>Hears the readings of pipelines, on their own threads, so it must not block.</summary>
internal interface IMonitor
{
    /// <param name="readLoad">Gives a pipeline's load now, or null once it has stopped.</param>
    void OnPipeline(Func<PipelineLoad?> readLoad);

    void OnJournalWritten(TimeSpan time);

    void OnBatch(int commands, int trades, int rejections, TimeSpan latency);
}

internal readonly record struct PipelineLoad(int CommandsInFlight, int ConnectedSessions, long OpenOrders);
