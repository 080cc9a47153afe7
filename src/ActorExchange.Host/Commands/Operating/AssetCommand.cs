using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;

namespace ActorExchange.Host.Commands.Operating;

/// <summary><c>exchange asset</c>.</summary>
internal static class AssetCommand
{
    public static Command Create()
    {
        var decimals = OperatorCommand.Setting("decimals", "N", "How many decimal places an amount may have.");
        decimals.Required = true;
        return new Command("asset", "Manage what accounts can hold, on a running host.")
        {
            new Command("add", "Add an asset.").Changing(
                new("NAME") { Description = "The asset." }, ChangeKind.AddAsset, "is an asset", decimals),
            new Command("list", "Show every asset.").Listing<Asset>(
                async client => await client.GetAssetsAsync(), ("asset", it => it.Name),
                ("decimals", it => it.Decimals)),
        };
    }
}
