namespace ActorExchange.Matching;

/// <summary>Hears what each resting order shows. A book tells it only while it has a depth listener too.</summary>
internal interface IQueueListener
{
    /// <summary>With 0 the order has left its place, or shows nothing. The quantity may be what it was.</summary>
    void Shows(OrderKey key, Side side, long price, long quantity);
}
