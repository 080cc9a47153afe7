namespace ActorExchange.Actors.Pipeline;

/// <summary>Reads every batch's reports, in order, inside the publisher. If it blocks, the exchange waits.</summary>
internal interface IReportSink
{
    /// <summary>The batch is reused afterwards, so nothing of it may be kept.</summary>
    void Publish(RoutedBatch batch);
}
