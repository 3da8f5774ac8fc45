using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Files;

/// <summary>Collects what was taken for what in a file and what was skipped, and makes errors that name it.</summary>
internal sealed class ReadReport(string fileName)
{
    private const int MostReasons = 20;
    private const int LongestQuotation = 40;

    private readonly List<string> findings = [];
    private readonly List<string> warnings = [];
    private readonly OrderedDictionary<string, Skipped> skippedByReason = [];

    /// <summary>What the file gave in the end.</summary>
    public string? Summary { get; set; }

    /// <summary>The lines to show the user: the findings, the summary, the skipped rows and the warnings.</summary>
    public IEnumerable<string> Lines
    {
        get
        {
            if (findings.Count > 0)
            {
                yield return $"{fileName}: {string.Join("; ", findings.Distinct())}";
            }

            if (Summary is not null)
            {
                yield return $"{fileName}: {Summary}";
            }

            foreach (var (reason, rows) in skippedByReason)
            {
                var count = Plural.Of(rows.Count, "row");
                yield return $"{fileName}: skipped {count}, first at {rows.FirstPlace}: {reason}";
            }

            foreach (var warning in warnings)
            {
                yield return $"warning: {fileName}: {warning}";
            }
        }
    }

    /// <summary>Quotes text from a file, cut short and without the control characters that a terminal obeys.</summary>
    public static string Quote(string text)
    {
        var shown = string.Concat(text.Take(LongestQuotation).Select(c => char.IsControl(c) ? '?' : c));
        return text.Length > LongestQuotation ? $"'{shown}…'" : $"'{shown}'";
    }

    /// <summary>Lists the first items, and says how many more there are.</summary>
    public static string Some(IReadOnlyCollection<string> items, int most = 10)
    {
        var shown = string.Join(", ", items.Take(most));
        return items.Count > most ? $"{shown} and {items.Count - most} more" : shown;
    }

    /// <summary>Notes something that was detected, such as the encoding or the column of prices.</summary>
    public void Found(string text) => findings.Add(text);

    public void Warn(string text) => warnings.Add(text);

    public void Skip(int line, string reason) => Skip($"line {line}", reason);

    /// <summary>Counts a skipped row under its reason. Only the first place is kept for each reason.</summary>
    public void Skip(string place, string reason)
    {
        var isListed = skippedByReason.Count < MostReasons || skippedByReason.ContainsKey(reason);
        var heading = isListed ? reason : "other reasons";
        var before = skippedByReason.GetValueOrDefault(heading, new Skipped(Count: 0, FirstPlace: place));
        skippedByReason[heading] = before with { Count = before.Count + 1 };
    }

    public InputException Error(string text) => new($"{fileName}: {text}");

    public InputException Error(int line, string text) => new($"{fileName}, line {line}: {text}");

    private readonly record struct Skipped(int Count, string FirstPlace);
}
