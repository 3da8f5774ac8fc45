using System.Xml.Linq;
using RegimeMonitor.Analysis.Backtests;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;
using RegimeMonitor.Models.Baselines;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>The charts of a backtest's report. A model has the same colour in all that compare models.</summary>
internal sealed class BacktestCharts(BacktestResult result)
{
    // A chart of one level shows the first that was asked for.
    private const int MainLevelIndex = 0;

    private readonly Track[] tracks = result.Tracks;
    private readonly Func<int, string> dates = Chart.Dates([.. result.Tracks[0].Returns.Select(one => one.Time)]);

    private double MainLevel => result.Walk.Levels[MainLevelIndex];

    /// <summary>The returns, with one model's VaR and CTE for them.</summary>
    public XElement Forecasts(Track track)
    {
        var caption = $"{track.Name}: returns in percent, and their {MainLevel:0.##%} forecasts";
        var returns = Array.ConvertAll(track.Returns, one => new RiskPoint(one.Return, one.Risks[MainLevelIndex]));
        return RiskChart.Of(caption, dates, returns);
    }

    /// <summary>
    /// For the log score and for each level's FZ0, how each model's loss adds up against that of a rival. The rival is
    /// the GJR baseline if it was run, and otherwise the last model.
    /// </summary>
    public IEnumerable<XElement> LossDifferences()
    {
        var rival = Array.Find(tracks, track => track.Name == GjrModel.Name) ?? tracks[^1];
        var losses = BacktestTables.LossesOf(result.Scores).Where(loss => loss.Name is Loss.LogScore or Loss.Fz0);
        foreach (var loss in losses)
        {
            var plots = CumulativeDifferences(loss, rival);
            if (plots.Length > 0)
            {
                var name = BacktestTables.NameOf(loss);
                var caption = $"Loss by {name}, less that of {rival.Name}. A falling line is doing better";
                yield return Chart.Of(caption, dates, plots);
            }
        }
    }

    /// <summary>At each of these levels, each model's VaR breaches divided by the number expected.</summary>
    public XElement BreachRates(double[] levels)
    {
        var asExpected = new Plot("As expected", Chart.Grey, Array.ConvertAll(levels, _ => 1.0), Stroke.Dashed);
        var models = tracks.Select(track => PlotOf(track, levels.Select(level => BreachRate(track, level))));
        return Chart.Of(
            "VaR breaches for each one expected, by level",
            index => $"{levels[index]:0.##%}",
            [asExpected, .. models]
        );
    }

    /// <summary>Each model's VaR breaches in the year up to each return, against Basel's limits.</summary>
    public XElement RollingBreaches()
    {
        var caption = $"Breaches of the {MainLevel:0.##%} VaR in the last {Plural.Of(TrafficLight.Year, "return")}";
        var yellow = ZoneLimit(Zone.Yellow, Chart.Amber);
        var red = ZoneLimit(Zone.Red, Chart.Red);
        var models = tracks.Select(track => PlotOf(track, BreachesInLastYear(track)));
        return Chart.Of(caption, dates, [yellow, red, .. models]);
    }

    private static IEnumerable<double> BreachesInLastYear(Track track)
    {
        var breaches = Array.ConvertAll(track.Returns, one => one.BreachesVar(MainLevelIndex));
        return TrafficLight.Rolling(breaches).Select(count => (double)count);
    }

    private static IEnumerable<double> RunningSums(double[] steps)
    {
        var sum = 0.0;
        foreach (var step in steps)
        {
            sum += step;
            yield return sum;
        }
    }

    private Plot[] CumulativeDifferences(Loss loss, Track rival)
    {
        var plots = new List<Plot>();
        foreach (var track in tracks.Where(track => track != rival))
        {
            // A model with no density has no log score to compare.
            if (loss.Differences(track, rival) is { } differences)
            {
                plots.Add(PlotOf(track, RunningSums(differences)));
            }
        }

        return [.. plots];
    }

    private double BreachRate(Track track, double level)
    {
        var levelIndex = Array.IndexOf(result.Walk.Levels, level);
        var breaches = track.Returns.Count(one => one.BreachesVar(levelIndex));
        var expected = level * track.Returns.Length;
        return breaches / expected;
    }

    private Plot ZoneLimit(Zone zone, string colour)
    {
        double fewestBreaches = TrafficLight.FewestIn(zone, TrafficLight.Year, MainLevel);
        var flatLine = Enumerable.Repeat(fewestBreaches, tracks[0].Returns.Length);
        return new Plot($"{zone} zone", colour, [.. flatLine], Stroke.Dashed);
    }

    private Plot PlotOf(Track track, IEnumerable<double> values)
    {
        var colour = Chart.ColourOf(Array.IndexOf(tracks, track));
        return new Plot(track.Name, colour, [.. values]);
    }
}
