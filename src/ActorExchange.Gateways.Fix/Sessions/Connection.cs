using System.Collections.Concurrent;
using System.Diagnostics;
using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Fix.Transport;
using QuickFix;
using Serilog;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>A connection whose Logon has the right key.</summary>
internal sealed record Arrival(Wire Wire, string Logon, Identity Caller);

/// <summary>Joins a session to one connection after another.</summary>
internal sealed class Connection(string compId, SessionLayer layer, Action disconnected)
{
    private static readonly TimeSpan ResendGrace = TimeSpan.FromSeconds(1);

    private readonly ConcurrentQueue<Arrival> offers = new();
    private readonly List<Wire> closing = [];
    private Wire? wire;
    private bool wasLoggedOn, mayAskForResend;
    private long loggedOnAt;
    private volatile bool isStopped;

    /// <summary>
    /// Whether a message sent now would leave without piling up. After a Logon it first gives a ResendRequest time to
    /// come: new messages ahead of the resend make QuickFIX/n clients reject its gap fills.
    /// </summary>
    public bool HasRoom => IsOpen && (!mayAskForResend || Stopwatch.GetElapsedTime(loggedOnAt) > ResendGrace);

    /// <summary>Whose key the present connection came in with.</summary>
    public Identity? Caller { get; private set; }

    private bool IsOpen => wire is { HasRoom: true } && layer.Session.IsLoggedOn;

    /// <summary>The only call that may come from another thread.</summary>
    public void Offer(Arrival arrival)
    {
        offers.Enqueue(arrival);
        if (isStopped)
            arrival.Wire.Close();
    }

    /// <summary>Handles the next message, and is false if there is none or no room to answer it.</summary>
    public bool TryReceive()
    {
        if (!IsOpen || wire!.TryRead() is not { } frame)
            return false;
        mayAskForResend = false;
        Receive(frame);
        return true;
    }

    /// <summary>Keeps the heartbeat, lets go of a connection that has ended, and takes the next.</summary>
    public void Tend()
    {
        layer.Tend();
        if (wire is { HasEnded: true } or { IsDisconnected: true })
            Drop(wire.Fault);
        while (offers.TryDequeue(out var offer))
            Adopt(offer);
    }

    public void Send(Message message) => layer.Session.Send(message);

    /// <summary>Lets out what has been sent. It must be committed first.</summary>
    public void Release()
    {
        wire?.Release();
        foreach (var closed in closing)
        {
            closed.Release();
            closed.Close();
        }
        closing.Clear();
    }

    public void LogOut(string reason)
    {
        if (wire is null)
            return;
        SendLogout(reason);
        Drop(fault: null);
    }

    /// <summary>Closes everything, and drops what has not been released.</summary>
    public void Stop()
    {
        isStopped = true;
        wire?.Close();
        foreach (var other in closing.Concat(offers.Select(offer => offer.Wire)))
            other.Close();
    }

    private void Adopt(Arrival arrival)
    {
        if (wire is not null)
        {
            Log.Warning("A FIX connection is refused: {CompId:l} is already logged on", compId);
            arrival.Wire.Close();
            return;
        }
        Caller = arrival.Caller;
        layer.Session.SetResponder(wire = arrival.Wire);
        Receive(arrival.Logon);
        (wasLoggedOn, loggedOnAt) = (layer.Session.IsLoggedOn, Stopwatch.GetTimestamp());
        mayAskForResend = layer.Session.NextSenderMsgSeqNum > 2;
        if (wasLoggedOn)
            Log.Information("FIX session {CompId:l} is logged on", compId);
        else if (wire is not null)
            Drop("its Logon is malformed");
    }

    private void Receive(string frame)
    {
        if (layer.Receive(frame) is { } fault)
            Drop(fault);
    }

    private void Drop(string? fault)
    {
        if (fault is null)
        {
            Log.Information("FIX session {CompId:l} is disconnected", compId);
        }
        else
        {
            Log.Warning("FIX session {CompId:l} is disconnected: {Cause:l}", compId, fault);
            SendLogout(fault);
        }
        layer.Session.Disconnect("");
        closing.Add(wire!);
        if (wasLoggedOn)
            disconnected();
        (wire, Caller, wasLoggedOn) = (null, null, false);
    }

    private void SendLogout(string reason)
    {
        layer.Session.Logout(reason);
        layer.Session.Next();
        layer.Session.Logon();
    }
}
