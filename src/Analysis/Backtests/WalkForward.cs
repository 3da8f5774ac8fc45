using System.Collections.Concurrent;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Backtests;

/// <summary>
/// Does with a file what Recalibrate and Filter would have done live: fits each window, judges the fit, runs it over
/// the latest returns, and forecasts until the next fit. The returns between two fits are called a stretch.
/// </summary>
/// <param name="Data">The series.</param>
/// <param name="First">The index of the first return that is forecast.</param>
/// <param name="Window">How many returns each fit sees.</param>
/// <param name="Every">How many returns a stretch has.</param>
/// <param name="Levels">The tail probabilities.</param>
internal sealed record WalkForward(Dataset Data, int First, int Window, int Every, double[] Levels)
{
    /// <summary>The factor that turns the data's returns into percent.</summary>
    public required double ToPercent { get; init; }

    /// <summary>How many times each model is fitted, which is once for each stretch.</summary>
    public int Fits => (Data.Observations.Length - First - 1) / Every + 1;

    /// <summary>A track for each model. Only the returns that every model could forecast are kept.</summary>
    /// <param name="models">The models to compare.</param>
    /// <param name="progress">Is called after each fit, from any thread.</param>
    /// <param name="refused">Is told of each fit that the live monitor would have refused.</param>
    public Track[] Run(FitOptions[] models, Action progress, Action<RefusedFit> refused)
    {
        var attempts = FitEveryWindow(models, progress);
        var adoptions = models.Select((model, index) => Adopt(model, attempts[index], refused)).ToArray();
        var forecasts = adoptions.AsParallel().AsOrdered().Select(ForecastEveryStretch).ToArray();

        var common = Enumerable
            .Range(0, Data.Observations.Length - First)
            .Where(t => Array.TrueForAll(forecasts, returns => returns[t] is not null))
            .ToArray();

        var tracks = new Track[models.Length];
        for (var model = 0; model < models.Length; model++)
        {
            var returns = Array.ConvertAll(common, t => forecasts[model][t]!);
            tracks[model] = new Track(models[model].Family, returns, Fits, adoptions[model].Refusals);
        }

        return tracks;
    }

    /// <summary>By model and stretch. No fit starts from the one before it, so they can all run side by side.</summary>
    private FitAttempt[][] FitEveryWindow(FitOptions[] models, Action progress)
    {
        var attempts = Array.ConvertAll(models, _ => new FitAttempt[Fits]);

        // Fits differ much in cost, so each thread takes one job at a time.
        var jobs = Partitioner.Create(
            Enumerable.Range(0, Fits * models.Length),
            EnumerablePartitionerOptions.NoBuffering
        );
        var oneThreadPerCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(jobs, oneThreadPerCore, Fit);
        return attempts;

        void Fit(int job)
        {
            var (stretch, model) = Math.DivRem(job, models.Length);
            var options = models[model] with { Diagnose = false };
            attempts[model][stretch] = Refit.Attempt(RequestFor(stretch, options, inForce: null));
            progress();
        }
    }

    private Adoptions Adopt(FitOptions model, FitAttempt[] attempts, Action<RefusedFit> refused)
    {
        var inForce = new FitDocument[Fits];
        inForce[0] = FirstParameters(model, attempts[0]);

        var refusals = 0;
        for (var stretch = 1; stretch < Fits; stretch++)
        {
            var before = inForce[stretch - 1];
            var outcome = Judge(attempts[stretch], RequestFor(stretch, model, before.Parameters));
            inForce[stretch] = outcome.Fit ?? before;
            if (outcome.Reason is { } reason)
            {
                refusals++;
                refused(new RefusedFit(model.Family, EndOfWindow(stretch), reason));
            }
        }

        return new Adoptions(inForce, refusals);
    }

    /// <summary>The first fit is not judged, since there is nothing to fall back on.</summary>
    private FitDocument FirstParameters(FitOptions model, FitAttempt attempt)
    {
        if (attempt.Fit is null)
        {
            var window = $"the window that ends at {Times.Format(EndOfWindow(0))}";
            throw new InputException(
                $"{Data.Symbol} cannot be fitted with {model.Family} on {window}: {attempt.Problem}."
            );
        }

        return FitDocument.Of(attempt.Fit.Parameters);
    }

    /// <summary>A baseline stands for what a desk does without the monitor, so it takes every fit.</summary>
    private static FitOutcome Judge(FitAttempt attempt, FitRequest request)
    {
        var isBaseline = ModelFamilies.BaselineNames.Contains(request.Options.Family);
        return isBaseline && attempt.Fit is not null
            ? FitOutcome.Accept(FitDocument.Of(attempt.Fit.Parameters))
            : Refit.Judge(attempt, request);
    }

    private ScoredReturn?[] ForecastEveryStretch(Adoptions adoptions) =>
        [.. adoptions.InForce.SelectMany(ForecastStretch)];

    /// <summary>Each return of the stretch beside its forecast, or null where it had none.</summary>
    private IEnumerable<ScoredReturn?> ForecastStretch(FitDocument parameters, int stretch)
    {
        var start = StartOf(stretch);
        var end = Math.Min(Data.Observations.Length, start + Every);
        var rules = new FilterRules
        {
            Level = Levels[0],
            Levels = Levels[1..],
            Basket = Data.Basket,

            // Every model is scored on the same returns, which are the file's own.
            Heal = false,
        };

        // As in Filter, new parameters are first run over the latest returns. The last of them gives a forecast.
        var forecaster = new Forecaster(parameters, rules);
        var earliest = Math.Max(0, start - Forecaster.Memory);
        forecaster.RunOver(Data.Observations.AsSpan(earliest..(start - 1)));
        var forecast = StateAt(start - 1, forecaster).Next;

        var windowMean = WindowOf(stretch).Average(row => row.Return);
        for (var t = start; t < end; t++)
        {
            var state = StateAt(t, forecaster);
            yield return Score(state, forecast, windowMean, parameters.Parameters.Model);
            forecast = state.Next;
        }
    }

    private RegimeState StateAt(int t, Forecaster forecaster)
    {
        var row = new Finished(Data.Observations[t], History: false);
        return forecaster.Complete(Data.Begin(t, row));
    }

    private ScoredReturn? Score(RegimeState state, Forecast? forecast, double windowMean, RegimeModel model)
    {
        if (forecast is null || !state.IsReady)
        {
            return null;
        }

        // With a time-of-day profile, the forecast may have been rescaled to the slot that came.
        var judgedBy = state.Previous;
        var rescaling = judgedBy.Cte == forecast.Cte ? 1 : judgedBy.Cte / forecast.Cte;

        // A density of several series, or one that is given factors, cannot be compared with the others.
        var hasOwnDensity = model is { SeriesCount: 1, FactorCount: 0 };
        var logDensity = hasOwnDensity ? state.LogDensity - Math.Log(ToPercent) : null;

        RiskFigures[] atEachLevel = [judgedBy, .. judgedBy.Levels ?? []];
        return new ScoredReturn(
            state.Time,
            ToPercent * state.Return,
            ToPercent * (state.Return - windowMean),
            ToPercent * forecast.Volatility * rescaling,
            logDensity,
            Array.ConvertAll(atEachLevel, risk => new TailRisk(ToPercent * risk.ValueAtRisk, ToPercent * risk.Cte))
        );
    }

    private FitRequest RequestFor(int stretch, FitOptions options, ParameterSet? inForce) =>
        new(WindowOf(stretch), Data.Bar, Last: default, options, inForce);

    private int StartOf(int stretch) => First + stretch * Every;

    private Observation[] WindowOf(int stretch) => Data.Observations[(StartOf(stretch) - Window)..StartOf(stretch)];

    private DateTime EndOfWindow(int stretch) => Data.Observations[StartOf(stretch) - 1].Time;

    /// <summary>One model's parameters in force during each stretch, and how many of its fits were refused.</summary>
    private sealed record Adoptions(FitDocument[] InForce, int Refusals);
}
