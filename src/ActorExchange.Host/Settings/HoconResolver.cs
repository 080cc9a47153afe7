using Akka.Configuration;
using Akka.Configuration.Hocon;

namespace ActorExchange.Host.Settings;

/// <summary>Makes the substitutions, and gives the settings in Akka's form.</summary>
internal sealed class HoconResolver(BlockNode root, Func<string, string?> environment)
{
    private const int MaxDepth = 256;
    private const int ValueCost = 16;

    // In characters. Substitutions can double the settings with each line.
    private long room = 4L * HoconFiles.MaxCharacters;

    /// <summary>The outermost names that substitutions have drawn on.</summary>
    public HashSet<string> Used { get; } = [];

    public Config Resolve() => new(new HoconRoot(Convert(root, depth: 0)));

    private static BlockNode Merge(IEnumerable<BlockNode> blocks, Place place)
    {
        var merged = new BlockNode(place);
        foreach (var (key, value) in blocks.SelectMany(block => block.Fields))
            merged.Set(key, value);
        return merged;
    }

    /// <summary>Null if the value is absent, as is an optional substitution of what is not set.</summary>
    private HoconValue? Convert(Node node, int depth)
    {
        var value = new HoconValue();
        switch (Outline(node, depth))
        {
            case TextNode text:
                value.AppendValue(new HoconLiteral { Value = text.Text });
                return value;
            case ListNode list:
                var array = new HoconArray();
                array.AddRange(list.Items.Select(item => Convert(item, depth + 1)).OfType<HoconValue>());
                value.AppendValue(array);
                return value;
            case BlockNode block:
                var fields = new HoconObject();
                foreach (var (key, field) in block.Fields)
                {
                    if (Convert(field, depth + 1) is { } present)
                        fields.Items[key] = present;
                }
                value.AppendValue(fields);
                return value;
            default:
                return null;
        }
    }

    /// <summary>Text, a list, a block or null. Its parts are left for later, so they may name each other.</summary>
    private Node? Outline(Node node, int depth)
    {
        if (++depth > MaxDepth)
            throw node.Place.Error("this value depends on itself, or on too long a chain of substitutions");
        var outline = node switch
        {
            SubstitutionNode substitution => Substitute(substitution, depth),
            JoinedNode joined => Join(joined, depth),
            OverrideNode layers => Outline(layers.Later, depth) switch
            {
                null => Outline(layers.Earlier, depth),
                BlockNode later when Outline(layers.Earlier, depth) is BlockNode earlier =>
                    Merge([earlier, later], later.Place),
                var later => later,
            },
            _ => node,
        };
        room -= ValueCost + ((outline as TextNode)?.Text.Length ?? (outline as ListNode)?.Items.Count ?? 0);
        return room >= 0 ? outline : throw node.Place.Error("substitutions make the settings too large");
    }

    private Node? Substitute(SubstitutionNode substitution, int depth)
    {
        foreach (var path in substitution.Paths)
        {
            Node? found = root;
            foreach (var key in path)
                found = (found as BlockNode)?.Fields.GetValueOrDefault(key) is { } field ? Outline(field, depth) : null;
            if (found is null)
                continue;
            Used.Add(path[0]);
            return found;
        }
        return environment(substitution.Name) is { } variable ? new TextNode(substitution.Place, variable)
            : substitution.IsOptional ? null
            : throw substitution.Place.Error(
                $"{substitution.Name} is neither a setting nor an environment variable;"
                + $" write ${{?{substitution.Name}}} if it may be absent");
    }

    private Node? Join(JoinedNode joined, int depth)
    {
        var all = joined.Parts.Select(part => Outline(part, depth)).OfType<Node>().ToList();
        var parts = all.FindAll(part => part is not TextNode { IsGap: true });
        return parts is [] ? null
            : parts.Exists(part => part.GetType() != parts[0].GetType())
                ? throw joined.Place.Error("this value mixes text, lists or blocks: a comma or a value may be missing")
            : parts[0] switch
            {
                BlockNode => Merge(parts.Cast<BlockNode>(), joined.Place),
                ListNode => new ListNode(joined.Place, [.. parts.Cast<ListNode>().SelectMany(list => list.Items)]),
                _ => new TextNode(joined.Place, string.Concat(all.Cast<TextNode>().Select(part => part.Text))),
            };
    }
}
