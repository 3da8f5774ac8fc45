namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Finds the highs and lows that belong to a close, by the names of the columns.</summary>
internal sealed class BarsByName
{
    // These header rows name the fields. Any other row says whose they are, as a row of tickers does.
    private readonly List<int> fieldRows;

    private readonly ILookup<string, BarName> wholeNames;
    private readonly ILookup<string, BarName> joinedNames;

    /// <param name="columns">The columns that are not keys.</param>
    /// <param name="chosen">Those of them that are read as values.</param>
    public BarsByName(List<Column> columns, List<Column> chosen)
    {
        var closes = chosen.FindAll(column => column.Role.IsPrice());
        var headerRows = Enumerable.Range(0, chosen[0].Labels.Count);
        fieldRows = [.. headerRows.Where(row => closes.TrueForAll(close => NamesPrice(close.Labels[row])))];
        wholeNames = columns.Select(WholeName).OfType<BarName>().ToLookup(name => OwnerOf(name.Column));
        joinedNames = columns.SelectMany(JoinedNames).ToLookup(joined => joined.Symbol, joined => joined.Name);
    }

    /// <summary>It gives null if the column is not named as a close, or if its highs and lows are not clear.</summary>
    public BarColumns? Find(Column close)
    {
        var family = FamilyOf(close);
        return family.Find(name => name.Column == close) switch
        {
            { Field: BarField.Close } name => Raw(family, name),
            { Field: BarField.AdjustedClose } name => Adjusted(family, name) ?? ToBeAdjusted(family, name),
            _ => null,
        };
    }

    private static bool NamesPrice(string label) => ColumnNames.RoleOf(label).IsPrice();

    private static IEnumerable<(string Symbol, BarName Name)> JoinedNames(Column column)
    {
        foreach (var (field, symbol) in JoinedName.Splits(column.Name))
        {
            if (BarName.Of(column, field) is { } name)
            {
                yield return (symbol, name);
            }
        }
    }

    private static BarColumns? Raw(List<BarName> family, BarName close) =>
        Pick(family, close, BarField.High, BarField.Low, BarField.Open);

    private static BarColumns? Adjusted(List<BarName> family, BarName close) =>
        Pick(family, close, BarField.AdjustedHigh, BarField.AdjustedLow, BarField.AdjustedOpen);

    private static BarColumns? ToBeAdjusted(List<BarName> family, BarName close)
    {
        if (Raw(family, close) is not { } bars)
        {
            return null;
        }

        var rawClose = Candidates(family, close, BarField.Close).MinBy(column => column.Known);
        return bars with { RawClose = rawClose, MayLackAdjustment = rawClose is null };
    }

    private static BarColumns? Pick(List<BarName> family, BarName close, BarField high, BarField low, BarField open)
    {
        var highs = Candidates(family, close, high);
        var lows = Candidates(family, close, low);
        var opens = Candidates(family, close, open);
        return highs.Count == 1 && lows.Count == 1 ? new BarColumns(highs[0], lows[0], opens.FirstOrDefault()) : null;
    }

    /// <summary>The columns of a field that have the close's remark or, failing that, no remark.</summary>
    private static List<Column> Candidates(List<BarName> family, BarName close, BarField field)
    {
        var alike = WithRemark(close.Remark);
        return alike.Count > 0 ? alike : WithRemark("");

        List<Column> WithRemark(string remark) =>
            family.FindAll(name => name.Field == field && name.Remark == remark).ConvertAll(name => name.Column);
    }

    /// <summary>The named prices of the same symbol as the close, and the close itself.</summary>
    private List<BarName> FamilyOf(Column close)
    {
        if (close.Role.IsPrice())
        {
            return [.. wholeNames[OwnerOf(close)]];
        }

        return JoinedName.Of(close) is { } joined ? [.. joinedNames[joined.Symbol]] : [];
    }

    private BarName? WholeName(Column column) =>
        fieldRows.Select(row => BarName.Of(column, column.Labels[row])).FirstOrDefault(name => name is not null);

    private string OwnerOf(Column column) =>
        string.Join('\n', column.MergedLabels.Where((_, row) => !fieldRows.Contains(row)));
}
