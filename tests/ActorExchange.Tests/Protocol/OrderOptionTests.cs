using System.Text.Json.Nodes;
using ActorExchange.Actors.Rules;
using ActorExchange.Gateways.Http.Json;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Protocol;

/// <summary>Each row of the table of options must also be in the places that the table cannot drive.</summary>
public sealed class OrderOptionTests
{
    private static readonly PlaceOrder Plain = new(1, "A", Side.Buy, 100, 10);

    public static TheoryData<string> Names => [.. OrderOptions.All.Select(option => option.Name)];

    public static TheoryData<string> JsonNames =>
        [.. OrderOptions.All.Select(option => option.JsonName).OfType<string>()];

    [Theory]
    [MemberData(nameof(Names))]
    public void PlaceOrder_carries_the_option(string name) =>
        Assert.All(OrdersWith(name), order => Assert.Equal(order, Plain.WithOptionsOf(order).Pack()));

    [Theory]
    [MemberData(nameof(Names))]
    public void The_binary_form_carries_the_option(string name) => Assert.All(OrdersWith(name), order =>
    {
        var writer = new ByteWriter();
        CommandCodec.Write(writer, order);
        var reader = new ByteReader(writer.Written.Span);
        CommandCodec.Read(ref reader, out var read);

        Assert.Equal(order, read);
        Assert.False(CommandCodec.IsPlain(order));
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void The_order_that_the_book_gets_carries_the_option(string name)
    {
        var spec = InstrumentSpec.Default;

        Assert.All(OrdersWith(name), order =>
            Assert.Equal(order with { Symbol = default }, spec.OrderOut(spec.OrderIn(order))));
    }

    [Theory]
    [MemberData(nameof(JsonNames))]
    public void The_OpenAPI_document_describes_the_option(string name)
    {
        using var document = typeof(OrderForm).Assembly.GetManifestResourceStream("openapi.json")!;
        var schema = JsonNode.Parse(document)!["components"]!["schemas"]!["NewOrder"]!["properties"]![name];
        var (key, expected) = OrderOptions.All.Single(option => option.JsonName == name) switch
        {
            SwitchOption => ("type", "boolean"),
            NumberOption => ("$ref", "#/components/schemas/DecimalInput"),
            ChoiceOption option => ("enum", new JsonArray([.. option.Choices.Select(each => each.Word)]).ToString()),
            _ => ("format", "date-time"),
        };

        Assert.Equal(expected, schema?[key]?.ToString());
    }

    /// <summary>A plain order with each value of the option that changes it, of which there must be one.</summary>
    private static List<PackedCommand> OrdersWith(string name)
    {
        TurnOn[] changes = OrderOptions.All.Single(option => option.Name == name) switch
        {
            SwitchOption option => [option.TurnOn],
            NumberOption option => [(ref order) => option.Set(ref order, new Amount(7))],
            TimeOption option => [(ref order) => option.Set(ref order, DateTime.UnixEpoch.Ticks)],
            ChoiceOption option => Array.ConvertAll(
                option.Choices, choice => new TurnOn((ref order) => option.Set(ref order, choice.Value))),
            var option => throw new NotSupportedException($"There is no sample value for a {option.GetType().Name}."),
        };
        var orders = changes.Select(Changed).Except([Plain.Pack()]).ToList();
        Assert.NotEmpty(orders);
        return orders;
    }

    private static PackedCommand Changed(TurnOn change)
    {
        var order = Plain.Pack();
        change(ref order);
        return order;
    }
}
