using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>A backtest's scores as tables, for the terminal and for the report.</summary>
internal static class BacktestTables
{
    public const string Absent = "none";

    private static readonly string[] DensityHeader = ["Model", "Log score", "QLIKE", "MSPE", "Fits", "Refused"];

    private static readonly string[] TailHeader =
    [
        "Model",
        "FZ0",
        "VaR breaches",
        "CTE breaches",
        "Kupiec",
        "Christoffersen",
        "Shortfall",
        "Last year",
        "Worst year",
    ];

    /// <summary>A table of the densities, one for each level's tail, and one that compares pairs of models.</summary>
    public static TextTable[] Of(Scorecard scores)
    {
        List<TextTable> tables = [DensityTable(scores)];
        for (var levelIndex = 0; levelIndex < scores.Models[0].Levels.Length; levelIndex++)
        {
            tables.Add(TailTable(scores, levelIndex));
        }

        if (scores.Comparisons.Length > 0)
        {
            tables.Add(PairTable(scores));
        }

        return [.. tables];
    }

    /// <summary>The measures by which these models were compared.</summary>
    public static Loss[] LossesOf(Scorecard scores)
    {
        var levels = Array.ConvertAll(scores.Models[0].Levels, score => score.Level);
        return Loss.At(levels);
    }

    /// <summary>A measure's name for people, such as "log score" or "FZ0 at 1%".</summary>
    public static string NameOf(Loss loss)
    {
        if (loss.Name == Loss.LogScore)
        {
            return "log score";
        }

        var name = loss.Name.ToUpperInvariant();
        return loss.Level is null ? name : $"{name} at {loss.Level:0.##%}";
    }

    private static TextTable DensityTable(Scorecard scores) =>
        new(
            "Density and variance. A higher log score is better, and a lower QLIKE or MSPE.",
            DensityHeader,
            Array.ConvertAll(scores.Models, DensityRow)
        );

    private static string[] DensityRow(ModelScore model) =>
        [
            model.Name,
            model.LogScore is null ? Absent : $"{model.LogScore:F4}",
            $"{model.Qlike:F4}",
            $"{model.Mspe:G5}",
            $"{model.Fits}",
            $"{model.RefusedFits}",
        ];

    private static TextTable TailTable(Scorecard scores, int levelIndex)
    {
        // All models forecast the same returns, so any of them tells how many breaches to expect.
        var tail = scores.Models[0].Levels[levelIndex];
        var title =
            $"The {tail.Level:0.##%} tail, with {VarBreaches(tail.ExpectedVarBreaches)} expected. "
            + "A lower FZ0 is better. The tests give p-values.";
        var rows = Array.ConvertAll(scores.Models, model => TailRow(model.Name, model.Levels[levelIndex]));
        return new TextTable(title, TailHeader, rows);
    }

    /// <summary>An expected number need not be whole, so its noun follows the figure as it is printed.</summary>
    private static string VarBreaches(double expected)
    {
        var figure = $"{expected:0.#}";
        return figure == "1" ? "1 VaR breach" : $"{figure} VaR breaches";
    }

    private static string[] TailRow(string model, LevelScore score) =>
        [
            model,
            $"{score.Fz0:F4}",
            $"{score.VarBreaches}",
            $"{score.CteBreaches}",
            PValue.Format(score.Kupiec.PValue),
            PValue.Format(score.Christoffersen.PValue),
            PValue.Format(score.ExpectedShortfall?.PValue),
            YearCell(score.Basel),
            YearCell(score.BaselWorst),
        ];

    private static string YearCell(TrafficLight year) => $"{Abilities.Text(year.Zone)}, {year.Breaches}";

    private static TextTable PairTable(Scorecard scores)
    {
        var losses = LossesOf(scores);
        var rows = new List<string[]>();
        foreach (var pair in scores.Comparisons.GroupBy(test => $"{test.First}, {test.Second}"))
        {
            var cells = losses.Select(loss => PairCell(pair, loss));
            rows.Add([pair.Key, .. cells]);
        }

        return new TextTable(
            "Diebold-Mariano statistics (p-values). A negative one favours the first model.",
            ["Models", .. losses.Select(NameOf)],
            [.. rows]
        );
    }

    private static string PairCell(IEnumerable<DieboldMariano> testsOfPair, Loss loss)
    {
        var test = testsOfPair.FirstOrDefault(test => test.Loss == loss.Name && test.Level == loss.Level);
        return test is null ? Absent : $"{test.Statistic:F2} ({PValue.Format(test.PValue)})";
    }
}
