using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Inference;

/// <summary>
/// A parametric bootstrap: it draws samples from a fitted model, and fits each of them. The result depends on the seed,
/// and not on the number of threads.
/// </summary>
/// <param name="Replications">How many samples are drawn.</param>
/// <param name="Seed">Picks the samples.</param>
internal sealed record Bootstrap(int Replications, int Seed = 1)
{
    /// <summary>This is called, from any thread, as each sample is finished.</summary>
    public Action? Progress { get; init; }

    /// <summary>The same fit, with the spread of each estimate over the refits as its standard error.</summary>
    /// <param name="fit">The model to draw from.</param>
    /// <param name="observations">
    /// The series that it was fitted to. Every sample has the same times, factors and missing members.
    /// </param>
    /// <exception cref="ModelException">Fewer than two of the samples could be fitted.</exception>
    public ModelFit StandardErrors(ModelFit fit, Observation[] observations)
    {
        var options = fit.Options with { Diagnose = false, FromPreviousOnly = true };
        Dictionary<string, double> Refit(Observation[] sample)
        {
            var model = ModelFamilies.Fit(sample, options, previous: fit.Model).Model;
            return JsonNumbers.Of(model.Describe()).ToDictionary();
        }

        var refits = Run(fit, observations, Refit);
        ModelException.Unless(refits.Count >= 2, "too few of the bootstrap's samples could be fitted");

        double SpreadOf(Estimate estimate) => refits.Select(refit => refit[estimate.Name]).StandardDeviation();

        var estimates = fit.Estimates.Select(estimate => estimate with { StandardError = SpreadOf(estimate) });
        var source = $"the standard errors are from {refits.Count} bootstrap samples";
        return fit with
        {
            Estimates = [.. estimates],
            Warnings = [.. Diagnosis.WarningsAfterBootstrap(fit.Warnings), source],
        };
    }

    /// <summary>Computes a statistic of each sample. A sample that cannot be fitted is left out.</summary>
    /// <param name="truth">The model to draw from.</param>
    /// <param name="observations">The series that gives every sample its times, factors and missing members.</param>
    /// <param name="statistic">Fits one sample. It is called from several threads at once.</param>
    internal List<T> Run<T>(ModelFit truth, Observation[] observations, Func<Observation[], T> statistic)
    {
        var adjusted = truth.Parameters.Adjust(observations);
        var given = Array.FindAll(adjusted, observation => truth.Model.CanUse(observation));
        var seeds = new Xoshiro256StarStar(Seed, threadSafe: false).NextInt32s(Replications);
        var results = new T[Replications];
        var isFitted = new bool[Replications];

        void Replicate(int i)
        {
            try
            {
                results[i] = statistic(DrawSample(truth.Model, given, seeds[i]));
                isFitted[i] = true;
            }
            catch (ModelException)
            {
                // The sample is left out, and the callers report how many are left.
            }

            Progress?.Invoke();
        }

        var onePerCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, Replications, onePerCore, Replicate);
        return [.. results.Where((_, i) => isFitted[i])];
    }

    private static Observation[] DrawSample(RegimeModel model, Observation[] given, int seed)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        return [.. model.Draw(random, given, markov: true).Zip(given, AsKnownAs)];
    }

    /// <summary>A sample has a range only where the real series has one.</summary>
    private static Observation AsKnownAs(SimulatedReturn draw, Observation real) =>
        real.Range is null ? draw.Observation with { Range = null } : draw.Observation;
}
