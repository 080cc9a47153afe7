namespace ActorExchange.Actors.Access;

/// <summary>A setting is malformed, or conflicts with the stored state. The message is the whole story.</summary>
internal sealed class SettingsException(string message) : Akka.Configuration.ConfigurationException(message);
