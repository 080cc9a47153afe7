using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Running;

/// <summary>An engine under test, for one run. Its faults are thrown as <see cref="EngineException"/>.</summary>
internal interface IEngine
{
    /// <summary>The lines of the socket protocol. It ends when the engine does, and the runner disposes it.</summary>
    Stream Output { get; }

    /// <summary>Opens a connection, waiting for the engine if need be. Many threads call this at once.</summary>
    IEngineClient Connect(CancellationToken cancellation);

    /// <summary>Ends the engine and its output, and frees all that it holds. Throws if it had crashed.</summary>
    Task StopAsync();
}

/// <summary>One connection, used by one thread. Disposing it disconnects, and loses nothing that was sent.</summary>
internal interface IEngineClient : IDisposable
{
    /// <summary>Sends a command without waiting for its answer.</summary>
    void Send(in ScriptCommand command, CancellationToken cancellation);
}

/// <summary>The engine under test failed, in the way that the message tells.</summary>
internal sealed class EngineException(string message, Exception? cause = null) : Exception(message, cause);
