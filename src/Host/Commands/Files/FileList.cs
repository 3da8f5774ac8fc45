using Microsoft.Extensions.FileSystemGlobbing;
using RegimeMonitor.Analysis;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;

namespace RegimeMonitor.Host.Commands.Files;

/// <summary>Finds the files that the user means by some files, folders and patterns.</summary>
internal static class FileList
{
    private static readonly string[] DataExtensions =
    [
        ".csv",
        ".tsv",
        ".txt",
        ".dat",
        ".prn",
        ".json",
        ".jsonl",
        ".ndjson",
        ".xlsx",
        ".gz",
        ".zip",
    ];

    /// <summary>Each file once, in the order in which they were named.</summary>
    /// <exception cref="InputException">A folder or a pattern gives no file.</exception>
    public static List<string> Expand(IEnumerable<string> names) =>
        [.. names.SelectMany(Expand).DistinctBy(Path.GetFullPath)];

    private static List<string> Expand(string name)
    {
        if (Directory.Exists(name))
        {
            var inFolder = InFolder(name);
            return inFolder is [] ? throw new InputException($"{name} has no files of prices or returns.") : inFolder;
        }

        if (name == UserFile.StandardInput || File.Exists(name) || !name.Contains('*', StringComparison.Ordinal))
        {
            return [name];
        }

        var matches = Matching(name);
        return matches is [] ? throw new InputException($"No file matches {name}.") : matches;
    }

    /// <summary>The data files in a folder and below it. Hidden files and Excel's lock files are none.</summary>
    private static List<string> InFolder(string folder)
    {
        var all = Directory.EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true });
        var visible = all.Where(path => !Path.GetFileName(path).StartsWith("~$", StringComparison.Ordinal));
        var byKind = visible.Order(StringComparer.Ordinal).ToLookup(IsData);
        foreach (var other in byKind[false])
        {
            Warnings.Print($"{other} is passed over for its extension. Name it to have it read.");
        }

        return [.. byKind[true]];
    }

    private static bool IsData(string path) =>
        DataExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>A shell expands a pattern itself, unless it is quoted or the shell is that of Windows.</summary>
    private static List<string> Matching(string pattern)
    {
        var beforeStar = pattern[..pattern.IndexOf('*', StringComparison.Ordinal)];
        var folder = beforeStar[..(beforeStar.LastIndexOfAny(['/', Path.DirectorySeparatorChar]) + 1)];
        var matcher = new Matcher().AddInclude(pattern[folder.Length..]);
        return [.. matcher.GetResultsInFullPath(folder is "" ? "." : folder).Order(StringComparer.Ordinal)];
    }
}
