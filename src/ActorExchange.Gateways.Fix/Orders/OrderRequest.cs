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
    /// <summary>Of a cancel or a replace. Null for the gateway's own cancel after a disconnect.</summary>
    public string? ClOrdId { get; init; }

    public string? OrigClOrdId { get; init; }

    /// <summary>A replace's new limit.</summary>
    public decimal Price { get; init; }

    /// <summary>A replace's new total quantity.</summary>
    public decimal Quantity { get; init; }
}
