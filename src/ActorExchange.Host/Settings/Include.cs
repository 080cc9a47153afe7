using System.Text.RegularExpressions;

namespace ActorExchange.Host.Settings;

/// <summary>An <c>include</c> statement, with its file's name as it was written.</summary>
internal sealed partial record Include(Place Place, string Name, bool IsRequired)
{
    /// <summary>Takes the statement, or nothing if none is next.</summary>
    public static Include? TryRead(HoconScanner scanner)
    {
        if (!Start().IsMatch(scanner.Rest))
            return null;
        var place = scanner.Place;
        scanner.Take("include");
        var (isRequired, isFile) = (Take("required("), Take("file("));
        scanner.Spaces();
        var name = scanner.Next == '"' ? scanner.Quoted() : "";
        if (name.Length == 0 || name.Contains("://", StringComparison.Ordinal)
            || name.Contains('\0', StringComparison.Ordinal) || (isFile && !Take(")")) || (isRequired && !Take(")")))
        {
            throw place.Error("only a file can be included, as in include \"a.conf\" or include required(\"a.conf\")");
        }
        return new Include(place, name, isRequired);

        bool Take(string token)
        {
            scanner.Spaces();
            return scanner.Take(token);
        }
    }

    // Not a setting that is called include.
    [GeneratedRegex("""\Ainclude([ \t]*"|[ \t]+[^\s=:{.+])""")]
    private static partial Regex Start();
}
