using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Backtests;

/// <summary>A backtest that has been checked against its data, and is ready to run.</summary>
internal sealed class Backtest(WalkForward walk, FitOptions[] models, double[] scoredLevels, string[] caveats)
{
    /// <summary>How many fits it makes, of all models together.</summary>
    public int Fits => walk.Fits * models.Length;

    /// <param name="data">The returns to forecast.</param>
    /// <param name="unit">The unit of those returns.</param>
    /// <param name="request">What to do with them.</param>
    /// <param name="warn">Is given each warning as a sentence.</param>
    public static Backtest Plan(Dataset data, WorkingUnit unit, BacktestRequest request, Action<string> warn)
    {
        var fitter = new DatasetFitter(data);
        var models = Array.ConvertAll(request.Models, name => fitter.Complete(OptionsOf(name, request.Options)));

        var first = FirstForecast(data, request, warn);
        string[] caveats = [.. Caveats.Of(data.Symbol, data.Observations[first..], models)];
        Array.ForEach(caveats, warn);

        var every = Math.Min(data.Observations.Length, request.RefitEvery);
        var levels = request.IsForReport ? [.. request.Levels.Union(BacktestReport.CalibrationLevels)] : request.Levels;
        var walk = new WalkForward(data, first, request.Window, every, levels) { ToPercent = 100 / unit.Factor };
        return new Backtest(walk, models, request.Levels, caveats);
    }

    /// <summary>Makes the forecasts, and scores them.</summary>
    /// <param name="progress">Is called after each fit, from any thread.</param>
    /// <param name="refused">Is told of each fit that the live monitor would have refused.</param>
    public BacktestResult Run(Action progress, Action<RefusedFit> refused)
    {
        var tracks = walk.Run(models, progress, refused);
        if (tracks[0].Returns is [])
        {
            throw new InputException($"{walk.Data.Symbol} has no return after the start that every model can use.");
        }

        return new BacktestResult(walk, tracks, Scorecard.Of(tracks, scoredLevels)) { Caveats = caveats };
    }

    private static FitOptions OptionsOf(string name, FitOptions chosen)
    {
        var isFamily = ModelFamilies.Names.Contains(name);
        return isFamily ? chosen with { Family = name } : new FitOptions { Family = name, Profile = chosen.Profile };
    }

    /// <summary>The index of the first return that has a full window before it, and is not before the start.</summary>
    private static int FirstForecast(Dataset data, BacktestRequest request, Action<string> warn)
    {
        var rows = data.Observations;
        var window = request.Window;
        if (rows.Length <= window)
        {
            throw new InputException(
                $"{data.Symbol} has {Plural.Of(rows.Length, "return")}, "
                    + $"and a window of {window} leaves none to forecast. Pass a smaller --window."
            );
        }

        if (request.Start is not { } start)
        {
            return window;
        }

        var zone = data.Zone ?? TimeZoneInfo.Utc;
        var first = Array.FindIndex(rows, startIndex: window, row => DateIn(zone, row.Time) >= start);
        if (first < 0)
        {
            throw new InputException(
                $"--start is after the last return of {data.Symbol}, which is of {rows[^1].Time:yyyy-MM-dd}."
            );
        }

        var endOfFirstWindow = rows[window - 1].Time;
        if (first == window && start < DateOnly.FromDateTime(endOfFirstWindow))
        {
            warn(
                $"{data.Symbol}: the first full window ends at {Times.Short(endOfFirstWindow)}, after --start. "
                    + "A smaller --window begins sooner."
            );
        }

        return first;
    }

    private static DateOnly DateIn(TimeZoneInfo zone, DateTime time) =>
        DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeFromUtc(time, zone));
}
