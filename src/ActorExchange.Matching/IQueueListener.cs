namespace ActorExchange.Matching;

/// <summary>A depth listener that also hears what each resting order shows.</summary>
internal interface IQueueListener : IDepthListener
{
    /// <summary>With 0 the order has left its place, or shows nothing. The quantity may be what it was.</summary>
    void Shows(OrderKey key, Side side, long price, long quantity);
}
