using System.Text.RegularExpressions;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Settings;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;
using Akka.Configuration;

namespace ActorExchange.Gateways.Fix;

/// <summary>The other end of one FIX session, and the account that it trades for.</summary>
internal sealed record Counterparty(string CompId, Identity Identity)
{
    public bool CancelOnDisconnect { get; init; }

    public SelfTradePrevention SelfTradePrevention { get; init; }
}

/// <summary>The <c>host.fix</c> block, checked. <c>hocon/host.conf</c> explains each setting.</summary>
internal sealed partial class FixSettings
{
    private const string CompIdRule = "a CompID of 1 to 32 letters, digits, '-', '_' and '.', that starts with no sign";

    private static readonly string[] SandboxCompIds = ["CLIENT1", "CLIENT2"];

    /// <exception cref="SettingsException">A setting is malformed.</exception>
    public FixSettings(Config config, AccountDirectory accounts)
    {
        var fix = SettingsReader.Of(config, "host").Block("fix")
            .Only("port", "comp-id", "sessions", "remembered-requests");
        Port = fix.Text("port") == "off" ? null : fix.Count("port", 0, ushort.MaxValue);
        CompId = CompIdForm().IsMatch(fix.Text("comp-id"))
            ? fix.Text("comp-id")
            : throw fix.Expected("comp-id", CompIdRule);
        RememberedRequests = fix.Count("remembered-requests");
        Counterparties = fix.Named("sessions").ConvertAll(session => Read(session.Name, session.Block, accounts));

        // Each names a file, and some file systems ignore case.
        if (Counterparties.DistinctBy(party => party.CompId.ToUpperInvariant()).Count() < Counterparties.Count)
            throw fix.Bad("sessions", "two CompIDs differ only in case");
        if (Counterparties.Count == 0 && accounts.IsSandbox)
            Counterparties = [.. SandboxCompIds.Select(id => new Counterparty(id, accounts.Authenticate(id, "")))];
    }

    public int? Port { get; }

    /// <summary>The exchange's own CompID.</summary>
    public string CompId { get; }

    public int RememberedRequests { get; }

    public IReadOnlyList<Counterparty> Counterparties { get; }

    private static Counterparty Read(string compId, SettingsReader block, AccountDirectory accounts)
    {
        block.Only("account", "cancel-on-disconnect", "self-trade-prevention");
        if (!CompIdForm().IsMatch(compId))
            throw block.Bad($"is not {CompIdRule}");
        var account = block.Text("account");
        var identity = !AccountName.IsValid(account) ? throw block.Bad("account", AccountName.Rule)
            : accounts.IsSandbox ? accounts.Authenticate(account, "")
            : accounts.FindByName(account) ?? throw block.Expected("account", "an account of this exchange");
        return new Counterparty(compId, identity)
        {
            CancelOnDisconnect = block.Has("cancel-on-disconnect") && block.Flag("cancel-on-disconnect"),
            SelfTradePrevention = block.Has("self-trade-prevention") ? ReadPrevention(block) : default,
        };
    }

    private static SelfTradePrevention ReadPrevention(SettingsReader block) =>
        block.Text("self-trade-prevention").ToUpperInvariant() switch
        {
            "OFF" => SelfTradePrevention.None,
            "NEWEST" => SelfTradePrevention.CancelNewest,
            "OLDEST" => SelfTradePrevention.CancelOldest,
            "BOTH" => SelfTradePrevention.CancelBoth,
            _ => throw block.Expected("self-trade-prevention", "off, newest, oldest or both"),
        };

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9_.-]{0,31}\z")]
    private static partial Regex CompIdForm();
}
