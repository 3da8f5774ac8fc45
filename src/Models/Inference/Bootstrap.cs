using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace RegimeMonitor.Models.Inference;

/// <summary>How a parametric bootstrap is run. Its result depends on the seed, and not on the number of threads.</summary>
/// <param name="Replications">How many samples are drawn.</param>
/// <param name="Seed">Picks the samples.</param>
internal sealed record Bootstrap(int Replications, int Seed = 1)
{
    /// <summary>Is called from any thread as each sample is finished.</summary>
    public Action? Progress { get; init; }

    /// <summary>The fit, with the spread of its estimates over refits as their standard errors.</summary>
    /// <param name="fit">Of <paramref name="observations"/>.</param>
    /// <param name="observations">Give each sample its times, factors and missing members.</param>
    public ModelFit StandardErrors(ModelFit fit, Observation[] observations)
    {
        var options = fit.Options with { Diagnose = false, FromPreviousOnly = true };
        var refits = Run(fit, observations, sample =>
            JsonNumbers.Of(ModelFamilies.Fit(sample, options, fit.Model).Model.Describe()).ToDictionary()
        );
        ModelException.Unless(refits.Count >= 2, "too few of the bootstrap's samples could be fitted");
        return fit with
        {
            Estimates =
            [
                .. fit.Estimates.Select(estimate =>
                    estimate with
                    {
                        StandardError = refits.Select(refit => refit[estimate.Name]).StandardDeviation(),
                    }
                ),
            ],
            Warnings =
            [
                .. fit
                    .Warnings.Where(warning => !warning.EndsWith("by the bootstrap", StringComparison.Ordinal))
                    .Select(warning =>
                        warning.Split(", and ") is [var fact, var rest]
                        && rest.EndsWith("no standard error", StringComparison.Ordinal)
                            ? fact
                            : warning
                    ),
                $"the standard errors are from {refits.Count} bootstrap samples",
            ],
        };
    }

    /// <summary>A statistic of each sample that is drawn from a fit. One that cannot be fitted is left out.</summary>
    internal List<T> Run<T>(ModelFit truth, Observation[] observations, Func<Observation[], T> statistic)
    {
        var given = Array.FindAll(truth.Parameters.Adjust(observations), observation =>
            truth.Model.CanUse(observation)
        );
        var seeds = new Xoshiro256StarStar(Seed, threadSafe: false).NextInt32s(Replications);
        var results = Arrays.Of(Replications, _ => Array.Empty<T>());
        Parallel.For(0, Replications, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            try
            {
                results[i] =
                [
                    statistic([
                        .. truth
                            .Model.Draw(new Xoshiro256StarStar(seeds[i], threadSafe: false), given, markov: true)
                            .Select(draw => draw.Observation),
                    ]),
                ];
            }
            catch (ModelException)
            {
                // The callers report how many samples they have.
            }

            Progress?.Invoke();
        });
        return [.. results.SelectMany(result => result)];
    }
}
