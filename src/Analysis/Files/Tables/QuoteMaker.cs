namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>Turns a table's columns of values into quotes, and reports the rows that give none.</summary>
internal sealed class QuoteMaker(
    Meaning meaning,
    List<DateTime> timeOfRow,
    List<int> lineOfRow,
    BarJudge judge,
    ReadReport report
)
{
    /// <summary>The quotes of a table that has one series.</summary>
    public Quotes FromOnlyColumn(SeriesRows series, string symbol) =>
        FromRows(series, symbol, start: 0, end: series.Values.Count);

    /// <summary>The empty cells before a symbol was listed and after it was delisted are not reported.</summary>
    public Quotes FromColumnOfWideTable(SeriesRows series, string symbol)
    {
        var start = Math.Max(0, series.Values.FindIndex(double.IsFinite));
        var end = series.Values.FindLastIndex(double.IsFinite) + 1;
        return FromRows(series, symbol, start, end);
    }

    /// <summary>The quotes of each symbol, where each row has the index of its own among the symbols.</summary>
    public List<Quotes> FromMixedColumn(SeriesRows series, List<string> symbols, List<int> symbolOfRow)
    {
        if (series.Bars is not null)
        {
            foreach (var rows in Enumerable.Range(0, symbolOfRow.Count).GroupBy(row => symbolOfRow[row]))
            {
                JudgeBars(series, symbols[rows.Key], rows);
            }
        }

        var all = symbols.ConvertAll(symbol => new Quotes(symbol));
        for (var row = 0; row < series.Values.Count; row++)
        {
            AddOrSkip(all[symbolOfRow[row]], series, row);
        }

        return all;
    }

    private Quotes FromRows(SeriesRows series, string symbol, int start, int end)
    {
        JudgeBars(series, symbol, Enumerable.Range(start, end - start));
        var quotes = new Quotes(symbol, capacity: end - start);
        for (var row = start; row < end; row++)
        {
            AddOrSkip(quotes, series, row);
        }

        return quotes;
    }

    private void JudgeBars(SeriesRows series, string symbol, IEnumerable<int> rows)
    {
        if (series.Bars is not null && symbol != "")
        {
            judge.Judge(symbol, series.Bars, rows.Where(row => series.Values[row] > 0));
        }
    }

    private void AddOrSkip(Quotes quotes, SeriesRows series, int row)
    {
        if (quotes.Symbol == "")
        {
            report.Skip(lineOfRow[row], "the symbol is missing");
            return;
        }

        var (value, problem) = meaning.Convert(series.Values[row]);
        if (problem is not null)
        {
            report.Skip(lineOfRow[row], problem);
            return;
        }

        var quote = new Quote(timeOfRow[row], value, meaning.IsPrice);
        quotes.Add(series.Bars?.Complete(quote, row) ?? quote);
    }
}
