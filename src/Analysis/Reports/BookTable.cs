using RegimeMonitor.Analysis.Backtests;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>Each model's scores across a book as one table, for the terminal and for the report.</summary>
internal static class BookTable
{
    public static TextTable Of(BookResult book)
    {
        var models = book.Models;
        var title =
            $"Across {book.Series.Length} series: mean scores, and VaR breaches in all. "
            + "A higher log score is better, and a lower FZ0.";
        if (book.LeftOut is not [])
        {
            title += $" Left out: {string.Join(", ", book.LeftOut.Select(series => series.Symbol))}.";
        }

        string[] header = ["Model", "Log score", .. models[0].Levels.SelectMany(HeadersOf), "Best in", "Passes on"];
        return new TextTable(title, header, Array.ConvertAll(models, model => Row(model, book)));
    }

    private static string[] HeadersOf(BookLevel tail) =>
        [$"FZ0 at {tail.Level:0.##%}", $"Breaches ({tail.ExpectedVarBreaches:0.#} due)"];

    private static string[] CellsOf(BookLevel tail) => [$"{tail.Fz0:F4}", $"{tail.VarBreaches}"];

    private static string[] Row(BookScore model, BookResult book) =>
        [
            model.Name,
            model.LogScore is null ? BacktestTables.Absent : $"{model.LogScore:F4}",
            .. model.Levels.SelectMany(CellsOf),
            $"{model.Wins} of {book.Contests} scores",
            $"{model.Passes} of {book.Series.Length} series",
        ];
}
