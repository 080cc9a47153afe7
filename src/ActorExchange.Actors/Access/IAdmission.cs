using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Access;

/// <summary>Who and what the exchange lets in, for a gateway that checks this before it asks.</summary>
internal interface IAdmission
{
    AccountDirectory Accounts { get; }

    bool Trades(Symbol symbol);

    bool HasSchedule(Symbol symbol);
}
