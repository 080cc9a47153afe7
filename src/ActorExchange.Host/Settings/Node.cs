using ActorExchange.Actors.Access;

namespace ActorExchange.Host.Settings;

/// <summary>A line of a settings file.</summary>
internal readonly record struct Place(string Path, int Line)
{
    public SettingsException Error(string cause) => new($"{this}: {cause}");

    public override string ToString() => $"{Path}:{Line}";
}

/// <summary>A value of HOCON as it was written, before its substitutions are made.</summary>
internal abstract class Node(Place place)
{
    public Place Place => place;
}

/// <summary>Text, which is a gap if it is only the space between two parts of a value.</summary>
internal sealed class TextNode(Place place, string text, bool isGap = false) : Node(place)
{
    public string Text => text;

    public bool IsGap => isGap;
}

internal sealed class ListNode(Place place, List<Node> items) : Node(place)
{
    public List<Node> Items => items;
}

/// <summary>The parts of one value, side by side.</summary>
internal sealed class JoinedNode(Place place, List<Node> parts) : Node(place)
{
    public List<Node> Parts => parts;
}

/// <summary>A later value of a key, which may turn out to be absent, or a block that adds to the earlier.</summary>
internal sealed class OverrideNode(Node earlier, Node later) : Node(later.Place)
{
    public Node Earlier => earlier;

    public Node Later => later;
}

/// <summary><c>${name}</c>: the first of these paths that is set, or else the environment variable.</summary>
internal sealed class SubstitutionNode(Place place, string name, string[][] paths, bool isOptional) : Node(place)
{
    public string Name => name;

    public string[][] Paths => paths;

    public bool IsOptional => isOptional;
}

internal sealed class BlockNode(Place place) : Node(place)
{
    public Dictionary<string, Node> Fields { get; } = [];

    public void Set(string key, Node value) => Fields[key] =
        value is not (TextNode or ListNode) && Fields.TryGetValue(key, out var earlier)
            ? new OverrideNode(earlier, value)
            : value;

    /// <summary>The block that further settings under this key go into.</summary>
    public BlockNode Open(string key, Place at)
    {
        var last = Fields.GetValueOrDefault(key);
        if ((last is OverrideNode layers ? layers.Later : last) is BlockNode open)
            return open;
        var block = new BlockNode(at);
        Set(key, block);
        return block;
    }
}
