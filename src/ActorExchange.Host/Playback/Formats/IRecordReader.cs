namespace ActorExchange.Host.Playback.Formats;

/// <summary>Reads one instrument's records from a file of one format.</summary>
internal interface IRecordReader
{
    string Format { get; }

    /// <summary>The instrument. It is known once the file is read.</summary>
    string Symbol { get; }

    /// <summary>How many of the rows or messages so far were about it.</summary>
    long Count { get; }

    /// <summary>Whether the records cover only the best levels, so that an order can leave without a word.</summary>
    bool MayOmitEvents => false;

    /// <summary>How many levels they cover then, if that is known.</summary>
    int? Levels => null;

    /// <summary>Reads the file, once.</summary>
    /// <exception cref="Protocol.Text.InputException">A fault, with its position and cause.</exception>
    IEnumerable<MarketRecord> Read();
}
