using RegimeMonitor.Analysis.Backtests;
using RegimeMonitor.Analysis.Reports;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Prints a backtest's results: tables for people, or lines of JSON for programs.</summary>
internal sealed class BacktestOutput(bool isJson)
{
    public void Print(SeriesScores series)
    {
        if (isJson)
        {
            PrintJson(series);
            return;
        }

        Console.WriteLine(series.Summary);
        foreach (var table in BacktestTables.Of(series.Scores))
        {
            Screen.Print(table);
        }

        foreach (var sentence in Verdict.Of(series.Scores))
        {
            Console.WriteLine(sentence);
        }
    }

    /// <summary>Prints each series as if it were alone, and then the whole book.</summary>
    public void Print(BookResult book)
    {
        foreach (var (index, series) in book.Series.Index())
        {
            if (index > 0 && !isJson)
            {
                Console.WriteLine();
            }

            Print(series);
        }

        if (isJson)
        {
            PrintJson(book);
        }
        else
        {
            Screen.Print(BookTable.Of(book));
        }
    }

    private static void PrintJson(SeriesScores series)
    {
        var document = new
        {
            series.Scores.Models,
            series.Scores.Comparisons,
            series.Symbol,
            series.From,
            series.Through,
            series.Window,
            series.RefitEvery,
            Verdict = Verdict.Of(series.Scores),
            series.Caveats,
        };
        JsonLines.PrintValues([document]);
    }

    private static void PrintJson(BookResult book)
    {
        var across = new
        {
            Symbols = book.Series.Select(series => series.Symbol),
            book.LeftOut,
            book.Contests,
            book.Models,
        };
        JsonLines.PrintValues([new { Book = across }]);
    }
}
