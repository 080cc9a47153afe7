using ActorExchange.Actors.Access;
using ActorExchange.Actors.Rules;
using ActorExchange.Client;
using Akka.Configuration;

namespace ActorExchange.Actors.Settings;

/// <summary>The <c>exchange</c> block, checked. <c>hocon/exchange.conf</c> explains each setting.</summary>
internal sealed class ExchangeSettings
{
    /// <exception cref="SettingsException">A setting is malformed.</exception>
    public ExchangeSettings(Config? overrides = null)
    {
        var exchange = SettingsReader.Of(overrides?.WithFallback(BuiltIn) ?? BuiltIn, "exchange")
            .Only("assets", "schedules", "instruments", "listed-only", "accounts", "limits", "sessions",
                "snapshot-every", "history");
        var limits = exchange.Block("limits")
            .Only("symbols", "open-orders", "transfers", "accounts", "sessions", "connections");
        var sessions = exchange.Block("sessions").Only("timeout", "expiry", "catch-up-reports");

        var funds = FundsSettings.Read(exchange, limits);
        Schedules = ScheduleSettings.Read(exchange);
        var listed = InstrumentSettings.Read(exchange, funds, Schedules);
        Rules = new TradingRules(listed, exchange.Flag("listed-only"), limits.Count("symbols")) { Funds = funds };
        OpeningBalances = new OpeningBalances(exchange, funds);
        Accounts = AccountSettings.Read(exchange);
        MaxOpenOrders = limits.Count("open-orders");
        MaxTransfers = limits.Count("transfers");
        MaxAccounts = limits.Count("accounts");
        MaxSessions = limits.Count("sessions");
        MaxConnections = limits.Count("connections");
        SessionTimeout = sessions.Duration("timeout");
        SessionExpiry = sessions.Duration("expiry");
        CatchUpReports = sessions.Text("catch-up-reports") == "all" ? null : sessions.Count("catch-up-reports");
        History = HistorySettings.Read(exchange);
        SnapshotEvery = exchange.Count("snapshot-every");
    }

    public static Config BuiltIn { get; } = Hocon.BuiltIn(typeof(ExchangeSettings).Assembly, "exchange.conf");

    public TradingRules Rules { get; }

    public IReadOnlyDictionary<string, Schedule> Schedules { get; }

    public OpeningBalances OpeningBalances { get; }

    public AccountDirectory Accounts { get; }

    public int MaxOpenOrders { get; }

    public int MaxTransfers { get; }

    public int MaxAccounts { get; }

    public int MaxSessions { get; }

    public int MaxConnections { get; }

    public TimeSpan SessionTimeout { get; }

    public TimeSpan SessionExpiry { get; }

    /// <summary>Null if a client may go back as far as the history does.</summary>
    public int? CatchUpReports { get; }

    public HistorySettings History { get; }

    public int SnapshotEvery { get; }
}
