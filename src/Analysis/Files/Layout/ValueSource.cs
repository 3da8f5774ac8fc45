namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Where one series is in a table.</summary>
/// <param name="Column">The column of its values, or of its bids.</param>
/// <param name="Role">What the values are, if that is known.</param>
/// <param name="Symbol">Its symbol, if the header names it.</param>
/// <param name="Ask">The column of its asks, if its values are the mids of bids and asks.</param>
internal sealed record ValueSource(Column Column, Role? Role, string? Symbol = null, Column? Ask = null)
{
    /// <summary>Its highs and lows, if its values are closes and the table has them.</summary>
    public BarColumns? Bars { get; init; }

    public Column[] Columns => Ask is null ? [Column] : [Column, Ask];

    /// <summary>How messages refer to it.</summary>
    public string Title => Ask is null ? Column.Title : $"{Column.Title} and {Ask.Title}";

    /// <summary>Makes each column a series, whose symbol is whatever its header says beside the field.</summary>
    public static List<ValueSource> WithSymbolsFromHeaders(List<Column> columns)
    {
        if (columns is [var only])
        {
            return [new ValueSource(only, only.Role, only.Ticker)];
        }

        return columns.ConvertAll(column => new ValueSource(column, column.Role, LabelBesideField(column)));
    }

    /// <summary>Under the labels AAPL and Close, this is AAPL.</summary>
    private static string? LabelBesideField(Column column) =>
        column.MergedLabels.Find(label => label != "" && ColumnNames.Find(label) != column.Known);
}
