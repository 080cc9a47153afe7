namespace ActorExchange.Gateways.Fix.Orders;

internal enum RequestKind
{
    New = 0,
    Cancel = 1,
    Replace = 2,
}

/// <summary>A request about an order. It is stored before the exchange sees it, and until it is answered.</summary>
/// <param name="Number">Its place among the session's requests.</param>
/// <param name="Kind">What it asks.</param>
/// <param name="Order">The order's number.</param>
internal sealed record OrderRequest(long Number, RequestKind Kind, long Order)
{
    /// <summary>Of a cancel or a replace. Null for the gateway's own cancel, after a disconnect or of many.</summary>
    public string? ClOrdId { get; init; }

    public string? OrigClOrdId { get; init; }

    public Route? Route { get; init; }

    /// <summary>The number of the mass cancel that it is part of.</summary>
    public long? Mass { get; init; }

    /// <summary>A replace's new limit, or null to keep the one that the order has by then.</summary>
    public decimal? Price { get; init; }

    /// <summary>A replace's new total quantity, or null likewise.</summary>
    public decimal? Quantity { get; init; }

    /// <summary>What a replace gives as the stop price. It can differ only while the stop waits.</summary>
    public decimal? StopPx { get; init; }

    /// <summary>A replace may mark a sale as short, or as no longer so.</summary>
    public char? Side { get; init; }

    /// <summary>Whether it leaves nothing of the order to trade. Once that is true, it stays so.</summary>
    public bool Ends(FixOrder order) =>
        Kind == RequestKind.Cancel || (Kind == RequestKind.Replace && Quantity <= order.CumQty);

    /// <summary>The order's limit and total quantity after a replace.</summary>
    public (decimal? Price, decimal Quantity) Target(FixOrder order) =>
        (Price ?? order.Terms.Price, Quantity ?? order.Terms.Quantity);
}
