using System.Text.RegularExpressions;
using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using ActorExchange.Protocol.Text;
using Akka.Configuration;

namespace ActorExchange.Gateways.Fix;

/// <summary>The other end of one FIX session, and the account that it trades for.</summary>
internal sealed record Counterparty(string CompId, string Account)
{
    /// <summary>The gateway's own session, which outlives the counterparty's connections and keys.</summary>
    public Identity Identity => new(Account, Role.Trader);

    public bool CancelOnDisconnect { get; init; }

    public SelfTradePrevention SelfTradePrevention { get; init; }

    public DailyReset? DailyReset { get; init; }

    /// <summary>Whether a Logon numbered 1 resets the sequence numbers without having to ask.</summary>
    public bool ResetOnLogon { get; init; }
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
            .Only("port", "comp-id", "sessions", "remembered-requests", "daily-reset", "reset-on-logon", "currency");
        Port = fix.Text("port") == "off" ? null : fix.Count("port", 0, ushort.MaxValue);
        CompId = CompIdForm().IsMatch(fix.Text("comp-id"))
            ? fix.Text("comp-id")
            : throw fix.Expected("comp-id", CompIdRule);
        RememberedRequests = fix.Count("remembered-requests");
        Currency = ReadCurrency(fix);
        var common = (ReadDailyReset(fix), fix.Flag("reset-on-logon"));
        Counterparties = fix.Named("sessions").ConvertAll(
            session => WithResets(Read(session.Name, session.Block), session.Block, common));

        // Each names a file, and some file systems ignore case.
        if (Counterparties.DistinctBy(party => party.CompId.ToUpperInvariant()).Count() < Counterparties.Count)
            throw fix.Bad("sessions", "two CompIDs differ only in case");
        if (Counterparties.Count == 0 && accounts.IsSandbox)
            Counterparties = Array.ConvertAll(SandboxCompIds, id => WithResets(new Counterparty(id, id), fix, common));
    }

    public int? Port { get; }

    /// <summary>The exchange's own CompID.</summary>
    public string CompId { get; }

    public int RememberedRequests { get; }

    public IReadOnlyList<Counterparty> Counterparties { get; }

    public string? Currency { get; }

    /// <summary>Times the daily reset and a held Logout. QuickFIX/n reads the system's clock for the rest.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>For after the recovery, since an account may be in the journal rather than in the settings.</summary>
    public void EnsureAccountsIn(AccountDirectory accounts)
    {
        var party = Counterparties.FirstOrDefault(party => accounts.FindByName(party.Account) is null);
        if (party is not null && !accounts.IsSandbox)
        {
            throw new SettingsException($"host.fix.sessions.\"{party.CompId}\".account:"
                + $" {LineReader.Quote(party.Account)} is not an account of this exchange");
        }
    }

    private static Counterparty Read(string compId, SettingsReader block)
    {
        block.Only("account", "cancel-on-disconnect", "self-trade-prevention", "daily-reset", "reset-on-logon");
        if (!CompIdForm().IsMatch(compId))
            throw block.Bad($"is not {CompIdRule}");
        if (!AccountName.IsValid(block.Text("account")))
            throw block.Bad("account", AccountName.Rule);
        return new Counterparty(compId, block.Text("account"))
        {
            CancelOnDisconnect = block.Has("cancel-on-disconnect") && block.Flag("cancel-on-disconnect"),
            SelfTradePrevention = block.Has("self-trade-prevention") ? ReadPrevention(block) : default,
        };
    }

    private static Counterparty WithResets(
        Counterparty party, SettingsReader block, (DailyReset? Daily, bool OnLogon) common) => party with
        {
            DailyReset = block.Has("daily-reset") ? ReadDailyReset(block) : common.Daily,
            ResetOnLogon = block.Has("reset-on-logon") ? block.Flag("reset-on-logon") : common.OnLogon,
        };

    private static DailyReset? ReadDailyReset(SettingsReader block) => block.Text("daily-reset") == "off"
        ? null
        : DailyReset.Parse(block.Text("daily-reset")) ?? throw block.Expected(
            "daily-reset", "off, or a time in quotes like \"22:00\" (UTC) or \"17:00 America/New_York\"");

    private static string? ReadCurrency(SettingsReader fix) => fix.Text("currency") switch
    {
        "off" => null,
        { Length: >= 3 and <= 8 } code when code.All(char.IsAsciiLetterUpper) => code,
        _ => throw fix.Expected("currency", "off, or a code in capitals like USD"),
    };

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
