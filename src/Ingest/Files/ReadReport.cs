using RegimeMonitor.Streaming;

namespace RegimeMonitor.Ingest.Files;

/// <summary>What was taken for what in a file, and what was skipped.</summary>
internal sealed class ReadReport(string name)
{
    private readonly List<string> notes = [];
    private readonly Dictionary<string, (int Count, string First)> skipped = [];

    public IEnumerable<string> Lines => notes
        .Concat(skipped.Select(entry => $"skipped {entry.Value.Count} {(entry.Value.Count == 1 ? "row" : "rows")}, first at {entry.Value.First}: {entry.Key}"))
        .Select(line => $"{name}: {line}");

    /// <summary>A cell as it may be shown: short, and without what a terminal would act on.</summary>
    public static string Quote(string text) => $"'{string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 40 ? "…" : "")}'";

    public void Note(string text) => notes.Add(text);

    public void Skip(string place, string reason) =>
        skipped[reason] = skipped.TryGetValue(reason, out var entry) ? (entry.Count + 1, entry.First) : (1, place);

    public InputException Error(string text) => new($"{name}: {text}");

    public InputException Error(int line, string text) => new($"{name}, line {line}: {text}");
}
