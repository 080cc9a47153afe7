using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Settings;

/// <summary>
/// Reads one HOCON file into a block. Akka's parser has no line numbers, environment or optional substitutions, lets
/// no included value override an earlier one, and drops what follows some slips without a word.
/// </summary>
/// <param name="scanner">The file.</param>
/// <param name="files">Reads what it includes.</param>
/// <param name="home">The path of the block that the file is read into.</param>
internal sealed class HoconParser(HoconScanner scanner, HoconFiles files, string[] home)
{
    private const int MaxDepth = 64;

    public void Read(BlockNode block)
    {
        scanner.SkipBlanks();
        if (scanner.Next != '{')
        {
            ReadFields(block, home);
            if (!scanner.Rest.IsEmpty)
                throw scanner.Stray("a name");
            return;
        }

        ReadBlock(block, home);
        scanner.SkipBlanks();
        if (!scanner.Rest.IsEmpty)
            throw scanner.Place.Error("nothing may follow the braces around a file; remove its outermost braces");
    }

    private void ReadBlock(BlockNode block, string[] path)
    {
        var start = Open("{", path);
        ReadFields(block, path);
        Close("}", start);
    }

    private void ReadFields(BlockNode block, string[] path)
    {
        while (HasItem())
        {
            if (Include.TryRead(scanner) is { } include)
                files.Read(include, block, path);
            else
                ReadField(block, path);
        }
    }

    private void ReadField(BlockNode block, string[] outer)
    {
        var (place, key) = (scanner.Place, scanner.Key());
        string[] path = [.. outer, .. key];
        RequireShallow(path);
        foreach (var part in key[..^1])
            block = block.Open(part, place);

        scanner.SkipBlanks();
        var earlier = block.Fields.GetValueOrDefault(key[^1]);
        var appends = scanner.Take("+=");
        if (!appends && !scanner.Take("=") && !scanner.Take(":") && scanner.Next != '{')
        {
            throw scanner.Place == place && scanner.Next is not ('}' or HoconScanner.End)
                ? scanner.Stray("= or { after the name (put one with such a character in quotes)")
                : place.Error($"{LineReader.Quote(key[^1])} needs = and a value, or a block in braces");
        }

        scanner.SkipBlanks();
        if (appends)
        {
            var added = new ListNode(place, [ReadValue(path, earlier)]);
            block.Set(key[^1], earlier is null ? added : new JoinedNode(place, [earlier, added]));
            return;
        }

        // A block goes straight into the earlier one, so that a file with a line for each account reads in linear time.
        var hasBlock = scanner.Next == '{';
        for (; scanner.Next == '{'; scanner.Spaces())
            ReadBlock(block.Open(key[^1], place), path);
        if (!hasBlock || scanner.Next == '$')
            block.Set(key[^1], ReadValue(path, earlier));
    }

    private Node ReadValue(string[] path, Node? earlier)
    {
        var (place, parts) = (scanner.Place, new List<Node>());
        while (scanner.Next is not ('\n' or ',' or '}' or ']' or HoconScanner.End) && !scanner.IsAtComment)
        {
            parts.Add(ReadPart(path, earlier));
            if (scanner.Spaces() is { Length: > 0 } gap)
                parts.Add(new TextNode(place, gap, isGap: true));
        }
        if (parts is [.., TextNode { IsGap: true }])
            parts.RemoveAt(parts.Count - 1);
        return parts switch
        {
            [] => new TextNode(place, "null"),
            [var only] => only,
            _ => new JoinedNode(place, parts),
        };
    }

    private Node ReadPart(string[] path, Node? earlier)
    {
        var place = scanner.Place;
        switch (scanner.Next)
        {
            case '"':
                return new TextNode(place, scanner.Quoted());
            case '{':
                var block = new BlockNode(place);
                ReadBlock(block, path);
                return block;
            case '[':
                return ReadList([.. path, "[]"]);
            case '$' when scanner.Take("${"):
                return ReadSubstitution(path, earlier);
            default:
                return scanner.Unquoted() is { Length: > 0 } text
                    ? new TextNode(place, text)
                    : throw scanner.Stray("a comma or a new line (put a value with such a character in quotes)");
        }
    }

    private ListNode ReadList(string[] path)
    {
        var list = new ListNode(Open("[", path), []);
        while (HasItem())
            list.Items.Add(ReadValue(path, earlier: null));
        Close("]", list.Place);
        return list;
    }

    private Node ReadSubstitution(string[] path, Node? earlier)
    {
        var (place, isOptional, key) = (scanner.Place, scanner.Take("?"), scanner.Key());
        Close("}", place);
        string[][] paths = [[.. home, .. key], key];

        // A setting that names itself means its earlier value.
        var isOwn = Array.Exists(paths, other => other.SequenceEqual(path));
        return (isOwn ? earlier : null)
            ?? new SubstitutionNode(place, string.Join('.', key), isOwn ? [] : paths, isOptional);
    }

    private bool HasItem()
    {
        do
            scanner.SkipBlanks();
        while (scanner.Take(","));
        return scanner.Next is not ('}' or ']' or HoconScanner.End);
    }

    private Place Open(string opener, string[] path)
    {
        RequireShallow(path);
        scanner.Take(opener);
        return scanner.Place;
    }

    private void Close(string closer, Place start)
    {
        if (!scanner.Take(closer))
        {
            throw scanner.Rest.IsEmpty
                ? start.Error($"the '{closer}' that closes this is missing")
                : scanner.Stray($"'{closer}'");
        }
    }

    private void RequireShallow(string[] path)
    {
        if (path.Length > MaxDepth)
            throw scanner.Place.Error($"settings nest at most {MaxDepth} deep");
    }
}
