using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Fix.Orders;

/// <summary>A request on its way to an answer. It may take more than one command.</summary>
internal sealed class Attempt(OrderRequest request, bool isInDoubt)
{
    public OrderRequest Request => request;

    /// <summary>
    /// Whether an earlier process may have sent it, so that its answer can only be known by its content.
    /// </summary>
    public bool IsInDoubt => isInDoubt;

    /// <summary>Whether the exchange has yet to answer <see cref="Command"/>.</summary>
    public bool IsSent { get; set; }

    public bool HasEnded { get; set; }

    public ulong OrderId { get; set; }

    /// <summary>What was last sent for it.</summary>
    public Command? Command { get; set; }

    /// <summary>A refusal that seems to be the answer to an earlier process's command for it.</summary>
    public Report? LikelyRefusal { get; set; }
}
