namespace RegimeMonitor.Analysis.Files;

/// <summary>What was taken for what in a file, and what was skipped.</summary>
internal sealed class ReadReport(string name)
{
    private const int MostReasons = 20;

    private readonly List<string> findings = [];
    private readonly List<string> warnings = [];
    private readonly Dictionary<string, (int Count, string First)> skipped = [];

    public string? Summary { get; set; }

    public IEnumerable<string> Lines =>
        new[] { string.Join("; ", findings.Distinct()), Summary ?? "" }
            .Where(line => line != "")
            .Concat(
                skipped.Select(entry =>
                    $"skipped {entry.Value.Count} {(entry.Value.Count == 1 ? "row" : "rows")}, first at {entry.Value.First}: {entry.Key}"
                )
            )
            .Select(line => $"{name}: {line}")
            .Concat(warnings.Select(warning => $"warning: {name}: {warning}"));

    /// <summary>A cell as it may be shown: short, and without what a terminal would act on.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 40 ? "…" : "")}'";

    public static string Some(IReadOnlyCollection<string> items, int most = 10) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    public void Found(string text) => findings.Add(text);

    public void Warn(string text) => warnings.Add(text);

    public void Skip(int line, string reason) => Skip($"line {line}", reason);

    public void Skip(string place, string reason)
    {
        reason = skipped.Count < MostReasons || skipped.ContainsKey(reason) ? reason : "other reasons";
        skipped[reason] = skipped.TryGetValue(reason, out var entry) ? (entry.Count + 1, entry.First) : (1, place);
    }

    public InputException Error(string text) => new($"{name}: {text}");

    public InputException Error(int line, string text) => new($"{name}, line {line}: {text}");
}
