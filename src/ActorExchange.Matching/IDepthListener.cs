namespace ActorExchange.Matching;

/// <summary>Hears every change to the public depth, which never reveals hidden quantity or waiting stops.</summary>
/// <remarks>Like an <see cref="IBookListener"/>, it must not throw or call anything that changes the book.</remarks>
public interface IDepthListener
{
    /// <summary>The quantity shown at a price changed; 0 means that the level is gone.</summary>
    /// <remarks>A change that a trade causes comes after that trade's <see cref="IBookListener.Traded"/>.</remarks>
    void LevelChanged(Side side, long price, long quantity);
}
