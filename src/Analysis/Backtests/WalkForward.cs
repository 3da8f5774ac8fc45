using System.Collections.Concurrent;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;

namespace RegimeMonitor.Analysis.Backtests;

/// <summary>
/// Does with a file what Recalibrate and Filter would have done live: fits each window, judges the fit, runs it over the
/// latest returns, and forecasts until the next.
/// </summary>
/// <param name="Data">The series.</param>
/// <param name="First">The index of the first return that is forecast.</param>
/// <param name="Window">The returns that each fit sees.</param>
/// <param name="Every">The returns between fits.</param>
/// <param name="Levels">The tail probabilities.</param>
internal sealed record WalkForward(Dataset Data, int First, int Window, int Every, double[] Levels)
{
    /// <summary>What turns the data's returns into percent.</summary>
    public required double ToPercent { get; init; }

    public int Fits => (Data.Observations.Length - First - 1) / Every + 1;

    /// <summary>Only returns that every model could forecast are kept.</summary>
    /// <param name="models">Each is fitted from scratch on each window, so that the fits can run side by side.</param>
    /// <param name="progress">Is called after each fit.</param>
    public Track[] Run(FitOptions[] models, Action progress)
    {
        var candidates = Array.ConvertAll(models, _ => new (ModelFit? Fit, string? Problem)[Fits]);
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, Fits * models.Length), EnumerablePartitionerOptions.NoBuffering),
            new() { MaxDegreeOfParallelism = Environment.ProcessorCount },
            job =>
            {
                var (stretch, model) = Math.DivRem(job, models.Length);
                candidates[model][stretch] = TryFit(WindowOf(stretch), models[model]);
                progress();
            }
        );

        var adopted = models.Zip(candidates, Adopt).ToArray();
        var forecasts = adopted
            .AsParallel()
            .AsOrdered()
            .Select(model => model.InForce.SelectMany(Forecast).ToArray())
            .ToArray();
        bool IsCommon(int t) => Array.TrueForAll(forecasts, returns => returns[t] is not null);
        return
        [
            .. models.Select(
                (model, i) =>
                    new Track(
                        model.Family,
                        [.. forecasts[i].Where((_, t) => IsCommon(t)).OfType<ScoredReturn>()],
                        Fits,
                        adopted[i].Refused
                    )
            ),
        ];
    }

    private static (ModelFit?, string?) TryFit(Observation[] window, FitOptions options)
    {
        try
        {
            return (ParameterSet.Fit(window, options with { Diagnose = false }), null);
        }
        catch (ModelException error)
        {
            return (null, error.Message);
        }
    }

    private int StartOf(int stretch) => First + stretch * Every;

    private Observation[] WindowOf(int stretch) => Data.Observations[(StartOf(stretch) - Window)..StartOf(stretch)];

    /// <summary>A fit that Recalibrate would refuse leaves the one before in force. The first has to serve, and a baseline takes every fit.</summary>
    private (FitDocument[] InForce, int Refused) Adopt(
        FitOptions options,
        (ModelFit? Fit, string? Problem)[] candidates
    )
    {
        var (inForce, refused) = (new FitDocument[Fits], 0);
        inForce[0] = FitDocument.Of(
            candidates[0].Fit?.Parameters
                ?? throw new InputException(
                    $"{Data.Symbol} cannot be fitted with {options.Family} on the window that ends at {Times.Format(WindowOf(0)[^1].Time)}: {candidates[0].Problem}."
                )
        );
        for (var stretch = 1; stretch < Fits; stretch++)
        {
            var outcome =
                candidates[stretch].Fit is not { } fit
                    ? new FitOutcome(FitOutcome.Unfittable, null, candidates[stretch].Problem)
                : ModelFamilies.BaselineNames.Contains(options.Family)
                    ? new FitOutcome(FitOutcome.Accepted, FitDocument.Of(fit.Parameters), null)
                : Refit.Judge(
                    fit,
                    new FitRequest(WindowOf(stretch), Data.Bar, default, options, inForce[stretch - 1].Parameters)
                );
            inForce[stretch] = outcome.Fit ?? inForce[stretch - 1];
            if (outcome.Fit is null)
            {
                refused++;
                Console.Error.WriteLine(
                    $"{options.Family} keeps its parameters at {Times.Short(WindowOf(stretch)[^1].Time)}: {outcome.Reason}."
                );
            }
        }

        return (inForce, refused);
    }

    private IEnumerable<ScoredReturn?> Forecast(FitDocument parameters, int stretch)
    {
        var (all, start, model) = (Data.Observations, StartOf(stretch), parameters.Parameters.Model);
        var forecaster = new Forecaster(
            parameters,
            new FilterRules
            {
                Level = Levels[0],
                Levels = Levels[1..],
                Basket = Data.Basket,
            }
        );
        RegimeState StateAt(int t) =>
            forecaster.Complete(
                Forecaster.Begin(Data.Symbol, new StateId(0, t + 1), new Finished(all[t], false), Data.Bar, Data.Basket)
            );

        forecaster.RunOver(all.AsSpan(Math.Max(0, start - Forecaster.Memory)..(start - 1)));
        var (before, mean) = (StateAt(start - 1).Next, WindowOf(stretch).Average(row => row.Return));
        for (var t = start; t < Math.Min(all.Length, start + Every); t++)
        {
            var state = StateAt(t);

            // With a time-of-day profile, the forecast may have been rescaled to the slot that came.
            yield return before is null || !state.IsReady
                ? null
                : new ScoredReturn(
                    state.Time,
                    ToPercent * state.Return,
                    ToPercent * (state.Return - mean),
                    ToPercent
                        * before.Volatility
                        * (state.Previous.Cte == before.Cte ? 1 : state.Previous.Cte / before.Cte),
                    model is { SeriesCount: 1, FactorCount: 0 } ? state.LogDensity - Math.Log(ToPercent) : null,
                    [
                        .. (state.Previous.Levels ?? [])
                            .Prepend(state.Previous)
                            .Select(risk => new TailRisk(ToPercent * risk.ValueAtRisk, ToPercent * risk.Cte)),
                    ]
                );
            before = state.Next;
        }
    }
}
