using System.Collections.Concurrent;
using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Gateways.Fix.Storage.Shared;
using ActorExchange.Persistence;
using ActorExchange.Protocol;
using Serilog;

namespace ActorExchange.Gateways.Fix.Failover;

/// <summary>
/// A cluster's FIX session, as one node sees it. The node takes it for a good Logon, or if no other has it, since
/// someone must collect its reports. Losing it, or the database, costs the node only the session's connection.
/// </summary>
internal sealed class SharedSession : IFixSession
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(1);

    private readonly ConcurrentQueue<Arrival> arrivals = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly ManualResetEventSlim wake = new(initialState: false, spinCount: 0);
    private readonly Counterparty party;
    private readonly FixSettings settings;
    private readonly ConnectionStock stock;
    private readonly ExchangeAccess exchange;
    private Tenure? tenure;
    private string? lastTrouble;
    private volatile bool isStopped;

    private SharedSession(Counterparty party, FixSettings settings, ConnectionStock stock, ExchangeAccess exchange)
    {
        (this.party, this.settings, this.stock, this.exchange) = (party, settings, stock, exchange);
        Completion =
            Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public Counterparty Counterparty => party;

    public Task Completion { get; }

    /// <exception cref="StoreException">The session's file is refused, or the session is another account's.</exception>
    public static async Task<SharedSession> StartAsync(
        Counterparty party, FixSettings settings, string? dataPath, ConnectionStock stock, ExchangeAccess exchange)
    {
        if (dataPath is not null)
            await FileImport.RunAsync(party, settings, dataPath, stock, exchange);
        using (var rows = new SessionRows(stock, party.CompId))
        {
            Counters.Load(rows, settings.CompId, party);
            rows.Commit();
        }
        return new SharedSession(party, settings, stock, exchange);
    }

    public void Offer(Arrival arrival)
    {
        arrivals.Enqueue(arrival);
        wake.Set();
        if (isStopped)
            arrival.Wire.Close();
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        wake.Set();
        await Completion.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
    }

    private void Run()
    {
        try
        {
            for (wake.Reset(); !stopping.IsCancellationRequested; wake.Reset())
            {
                if (tenure is { Session.Completion.IsCompleted: true })
                    LetGo();
                if (arrivals.TryDequeue(out var arrival))
                {
                    Serve(arrival);
                    continue;
                }
                if (tenure is null)
                    Try(() => TakeIfDue(logon: null));
                wake.Wait(LookInterval);
            }
        }
        finally
        {
            isStopped = true;
            foreach (var arrival in arrivals)
                arrival.Wire.Close();
            LetGo();
        }
    }

    private void Serve(Arrival arrival)
    {
        try
        {
            // It may have waited long, as in a frozen node, and its sender be logged on elsewhere by now.
            if (!arrival.Wire.HasHungUp)
            {
                lastTrouble = null;
                Try(() => TakeIfDue(arrival));
            }
        }
        finally
        {
            if (tenure is null || arrival.Wire.HasHungUp)
                arrival.Wire.Close();
            else
                tenure.Session.Offer(arrival);
        }
    }

    private void TakeIfDue(Arrival? logon)
    {
        var rows = Look();
        if (tenure is { Session.Completion.IsCompleted: false } && tenure.Holds(rows.Lease))
            return;
        LetGo();
        try
        {
            using var trial = logon is null ? null : new LogonTrial(party, settings);
            if (!rows.TryTake(() => rows.Lease.HasLapsed || (trial is not null && Accepts(trial, logon!, rows))))
                return;
            tenure = Tenure.Begin(party, settings, exchange, rows, stopping.Token);
        }
        finally
        {
            if (tenure is null)
                rows.Dispose();
        }
        tenure.Session.Completion.ContinueWith(_ => wake.Set(), TaskScheduler.Default);
        lastTrouble = null;
        Log.Information("FIX session {CompId:l} runs on this node", party.CompId);
    }

    // A refusal gets no Logout, since only the owner can give that a sequence number.
    private bool Accepts(LogonTrial trial, Arrival logon, SessionRows rows)
    {
        if (trial.Objection(logon.Logon, Counters.Load(rows, settings.CompId, party)) is not { } objection)
            return !logon.Wire.HasHungUp;
        Log.Warning("A FIX connection is refused: {CompId:l}: {Cause:l}", party.CompId, objection);
        return false;
    }

    private SessionRows Look()
    {
        try
        {
            return new SessionRows(stock, party.CompId);
        }
        catch (StoreException)
        {
            // The connection may be from before a restart of the database.
            return new SessionRows(stock, party.CompId);
        }
    }

    private void LetGo()
    {
        if (Interlocked.Exchange(ref tenure, null) is { } ending)
            Try(ending.End);
    }

    private void Try(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is StoreException or ExchangeException)
        {
            if (lastTrouble != error.Message)
                Log.Warning("FIX session {CompId:l} does not run on this node: {Cause:l}", party.CompId, error.Message);
            lastTrouble = error.Message;
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // The node is stopping.
        }
    }
}
