namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Finds the prices or returns of a table by the names of its columns.</summary>
internal static class ValuesByName
{
    // A header is taken for a list of tickers only within these bounds.
    private const int FewestTickers = 4;
    private const int LongestTicker = 8;
    private const int LongestTickerLikeField = 4;

    /// <summary>The columns with the most preferred name, one for each symbol, or null if no name is known.</summary>
    /// <param name="numeric">The columns that may hold values.</param>
    /// <param name="wanted">What the user has said that the values are.</param>
    public static List<ValueSource>? Find(List<Column> numeric, ValueKind? wanted)
    {
        var wantsReturns = wanted is ValueKind.Returns or ValueKind.SimpleReturns;
        return ByWholeNames(numeric, wantsReturns) ?? ByBidAndAsk(numeric) ?? ByJoinedNames(numeric, wantsReturns);
    }

    private static List<ValueSource>? ByWholeNames(List<Column> numeric, bool wantsReturns)
    {
        var named = numeric.FindAll(column => column.Role.IsPriceOrReturn());
        if (named.Count == 0 || AreTickersAmongOthers(named, numeric))
        {
            return null;
        }

        var field = PreferredField(named.Select(column => (column, column.Known)), wantsReturns);
        return ValueSource.WithSymbolsFromHeaders(named.FindAll(column => column.Known == field));
    }

    private static List<ValueSource>? ByBidAndAsk(List<Column> numeric)
    {
        var bids = numeric.FindAll(column => column.Role == Role.Bid);
        var asks = numeric.FindAll(column => column.Role == Role.Ask);
        return bids.Count == 1 && asks.Count == 1 ? [new ValueSource(bids[0], Role.Mid, Ask: asks[0])] : null;
    }

    private static List<ValueSource>? ByJoinedNames(List<Column> numeric, bool wantsReturns)
    {
        var names = numeric.Select(JoinedName.Of).OfType<JoinedName>().ToList();
        if (names.Count == 0)
        {
            return null;
        }

        var field = PreferredField(names.Select(name => (name.Column, (KnownName?)name.Field)), wantsReturns);
        return names
            .FindAll(name => name.Field == field)
            .ConvertAll(name => new ValueSource(name.Column, name.Field.Role, name.Symbol));
    }

    /// <summary>Empty columns come last, and so do prices if returns are wanted. Otherwise the name decides.</summary>
    private static KnownName? PreferredField(
        IEnumerable<(Column Column, KnownName? Field)> choices,
        bool wantsReturns
    ) =>
        choices
            .OrderBy(choice => !choice.Column.HasDigits)
            .ThenBy(choice => wantsReturns && Roles.IsPrice(choice.Field?.Role))
            .ThenBy(choice => choice.Field)
            .First()
            .Field;

    /// <summary>NAV, PX and RET are tickers too, in a header of capitals that has few other known names.</summary>
    private static bool AreTickersAmongOthers(List<Column> named, List<Column> numeric)
    {
        var couldBeTickers = named.TrueForAll(column =>
            column.Name.Length <= LongestTickerLikeField && column.Role != Role.Close
        );
        var allLookLikeTickers = numeric.TrueForAll(column =>
            column.Name.Length <= LongestTicker && !column.Name.Any(char.IsLower)
        );
        var atMostAQuarterAreKnown = numeric.Count(column => column.Role is not null) * 4 <= numeric.Count;
        return numeric.Count >= FewestTickers && couldBeTickers && allLookLikeTickers && atMostAQuarterAreKnown;
    }
}
