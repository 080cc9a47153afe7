namespace ActorExchange.Gateways.Http.Guards;

/// <summary>A request or message that is refused, and the field, parameter or header at fault.</summary>
internal sealed class ProblemException(int status, string detail, string? fieldName = null) : Exception(detail)
{
    public int Status => status;

    public string? Field => fieldName;

    public static ProblemException BadField(string field, string cause) =>
        new(StatusCodes.Status400BadRequest, $"{field}: {cause}", field);
}
