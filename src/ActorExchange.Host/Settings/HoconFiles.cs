using System.Text;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Settings;

/// <summary>Reads a settings file and those that it includes.</summary>
/// <param name="warnings">Hears of an optional file that is not there, since its name may be misspelt.</param>
internal sealed class HoconFiles(TextWriter warnings)
{
    public const int MaxCharacters = 64 << 20;

    // Also ends a cycle that links hide.
    private const int MaxDepth = 16;

    private readonly Stack<string> reading = new();
    private int characters;

    public void Read(LineReader reader, BlockNode block, string[] path)
    {
        var text = new StringBuilder();
        while (reader.TryReadLine(out var line))
        {
            text.Append(line).Append('\n');
            if ((characters += line.Length + 1) > MaxCharacters)
                throw reader.Error("a settings file holds at most 64 MB, with those that it includes");
        }
        reading.Push(Path.GetFullPath(reader.Name));
        new HoconParser(new HoconScanner(text.ToString(), reader.Name), this, path).Read(block);
        reading.Pop();
    }

    public void Read(Include include, BlockNode block, string[] path)
    {
        var file = Path.Combine(Path.GetDirectoryName(include.Place.Path) ?? "", include.Name);
        if (!File.Exists(file) && File.Exists(file + ".conf"))
            file += ".conf";
        if (reading.Contains(Path.GetFullPath(file)))
            throw include.Place.Error($"{file} includes itself");
        if (reading.Count > MaxDepth)
            throw include.Place.Error($"includes nest at most {MaxDepth} deep");

        using var reader = Open(include, file);
        if (reader is not null)
            Read(reader, block, path);
    }

    private LineReader? Open(Include include, string file)
    {
        try
        {
            return LineReader.Open(file);
        }
        catch (InputException error)
        {
            if (include.IsRequired || error.InnerException is not (FileNotFoundException or DirectoryNotFoundException))
                throw new InputException($"{include.Place}: cannot include {error.Message}", error);
            warnings.WriteLine($"exchange: {include.Place}: skipped the include of {error.Message}");
            return null;
        }
    }
}
