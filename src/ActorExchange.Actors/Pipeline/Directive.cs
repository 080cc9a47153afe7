using ActorExchange.Actors.Rules;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// A rare change that does not fit a command's struct. It is journaled, and acts before its batch's commands.
/// </summary>
internal abstract record Directive;

/// <summary>The host has started with these rules, and every earlier socket connection is gone.</summary>
internal sealed record HostStarted(TradingRules Rules) : Directive;

internal sealed record SessionOpened(long Id, string Account, bool CancelOnDisconnect) : Directive;
