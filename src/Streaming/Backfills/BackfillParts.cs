using RegimeMonitor.Analysis.Backfills;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Streaming.Backfills;

/// <summary>Cuts a history into the entries of the journal that carry it.</summary>
internal static class BackfillParts
{
    // This many numbers take a quarter of the largest record that a broker accepts by default.
    private const int MostNumbers = 30_000;

    // A return has a time, a value and a range, beside its columns.
    private const int NumbersOfReturn = 3;

    public static List<BackfillPart> Of(long request, NewHistory history, FilterRules rules)
    {
        var columns = rules.Basket is { } basket ? basket.Members.Count + basket.Factors.Count : 0;
        var chunks = history.Returns.Chunk(MostNumbers / (NumbersOfReturn + columns)).DefaultIfEmpty([]);
        List<BackfillPart> parts = [.. chunks.Select((returns, index) => new BackfillPart(request, index, returns))];
        parts[^1] = parts[^1] with { Ending = new BackfillEnding(rules.Bar, rules.Basket, history.Ends) };
        return parts;
    }
}
