using System.IO;
using System.Text.RegularExpressions;
using Microsoft.Build.Framework;

/// <summary>A build task. It fails if a package no longer holds a text that it should.</summary>
public sealed class CutChart : Microsoft.Build.Utilities.Task
{
    [Required]
    public string Bundle { get; set; }

    [Required]
    public string Apache { get; set; }

    [Required]
    public string Bsd { get; set; }

    [Required]
    public string Template { get; set; }

    [Required]
    public string Folder { get; set; }

    public override bool Execute()
    {
        // What follows ECharts is a statistics extension and Blazor glue, which the page does not use.
        var script = Cut(Bundle, @"\A.*?t\.version=""6\.0\.0"".*?\}\)\);\n");
        var terms = Cut(Bsd, @"(?<=Advanced Micro Devices, Inc\. All rights reserved\.\s+)Redistribution.*?DAMAGE\.");

        // d3's licence is the BSD one in an older wording.
        var olderTerms = terms.Replace("the copyright holder nor the names of its", "the author nor the names of")
            .Replace("COPYRIGHT HOLDER OR", "COPYRIGHT OWNER OR");
        var notices = File.ReadAllText(Template)
            .Replace("{apache}", Cut(Apache, " *Apache License.*?END OF TERMS AND CONDITIONS"))
            .Replace("{zrender}", Cut(Bundle, @"Copyright \(c\) \d+, Baidu Inc\."))
            .Replace("{zrender-terms}", terms)
            .Replace("{d3-terms}", olderTerms)
            .Replace("{tslib}", Cut(Bundle, @"Copyright \(c\) Microsoft.*?OF THIS SOFTWARE\.").Replace("\n    ", "\n"));
        if (Log.HasLoggedErrors)
            return false;

        Directory.CreateDirectory(Folder);
        File.WriteAllText(Path.Combine(Folder, "echarts.js"), script);
        File.WriteAllText(Path.Combine(Folder, "notices.txt"), notices);
        return true;
    }

    private string Cut(string path, string pattern)
    {
        var match = Regex.Match(File.ReadAllText(path).Replace("\r\n", "\n"), pattern, RegexOptions.Singleline);
        if (!match.Success)
            Log.LogError("{0} has no text that matches {1}", path, pattern);
        return match.Value;
    }
}
