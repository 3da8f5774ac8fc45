namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>Turns a table's columns of values into quotes, and reports the rows that give none.</summary>
internal sealed class QuoteMaker(Meaning meaning, List<DateTime> timeOfRow, List<int> lineOfRow, ReadReport report)
{
    /// <summary>The quotes of a table that has one series.</summary>
    public Quotes FromOnlyColumn(List<double> values, string symbol) =>
        FromRows(values, symbol, start: 0, end: values.Count);

    /// <summary>The empty cells before a symbol was listed and after it was delisted are not reported.</summary>
    public Quotes FromColumnOfWideTable(List<double> values, string symbol)
    {
        var start = Math.Max(0, values.FindIndex(double.IsFinite));
        var end = values.FindLastIndex(double.IsFinite) + 1;
        return FromRows(values, symbol, start, end);
    }

    /// <summary>The quotes of each symbol, where each row has the index of its own among the symbols.</summary>
    public List<Quotes> FromMixedColumn(List<double> values, List<string> symbols, List<int> symbolOfRow)
    {
        var all = symbols.ConvertAll(symbol => new Quotes(symbol));
        for (var row = 0; row < values.Count; row++)
        {
            AddOrSkip(all[symbolOfRow[row]], row, values[row]);
        }

        return all;
    }

    private Quotes FromRows(List<double> values, string symbol, int start, int end)
    {
        var quotes = new Quotes(symbol, capacity: end - start);
        for (var row = start; row < end; row++)
        {
            AddOrSkip(quotes, row, values[row]);
        }

        return quotes;
    }

    private void AddOrSkip(Quotes quotes, int row, double number)
    {
        if (quotes.Symbol == "")
        {
            report.Skip(lineOfRow[row], "the symbol is missing");
            return;
        }

        var (value, problem) = meaning.Convert(number);
        if (problem is not null)
        {
            report.Skip(lineOfRow[row], problem);
            return;
        }

        quotes.Add(new Quote(timeOfRow[row], value, meaning.IsPrice));
    }
}
