namespace RegimeMonitor.Streaming.Stages;

/// <summary>
/// Finds the first of many <see cref="SymbolPattern"/>s that matches a symbol. It tries only those that begin as the
/// symbol does, so thousands of patterns cost little more than a few.
/// </summary>
internal sealed class PatternIndex
{
    private readonly IReadOnlyList<string> patterns;

    // The places of the patterns in their list, in ascending order, by the plain text that each begins with.
    private readonly Dictionary<string, int[]>.AlternateLookup<ReadOnlySpan<char>> placesByStart;

    public PatternIndex(IReadOnlyList<string> patterns)
    {
        this.patterns = patterns;
        placesByStart = Enumerable
            .Range(0, patterns.Count)
            .GroupBy(place => SymbolPattern.PlainStart(patterns[place]))
            .ToDictionary(places => places.Key, places => places.ToArray(), StringComparer.Ordinal)
            .GetAlternateLookup<ReadOnlySpan<char>>();
    }

    /// <summary>The place in the list of the first pattern that matches, or null if none does.</summary>
    public int? FirstMatch(string symbol)
    {
        var first = patterns.Count;
        for (var length = 0; length <= symbol.Length; length++)
        {
            if (placesByStart.TryGetValue(symbol.AsSpan(0, length), out var places))
            {
                first = FirstMatchBefore(first, places, symbol);
            }
        }

        return first < patterns.Count ? first : null;
    }

    /// <summary>Gives the limit itself if no earlier pattern matches.</summary>
    private int FirstMatchBefore(int limit, int[] places, string symbol)
    {
        foreach (var place in places)
        {
            if (place < limit && SymbolPattern.Matches(patterns[place], symbol))
            {
                return place;
            }
        }

        return limit;
    }
}
