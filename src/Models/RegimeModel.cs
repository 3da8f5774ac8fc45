using System.Text.Json.Nodes;
using MathNet.Numerics.Random;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models;

internal enum Axis
{
    Other,
    Member,
    Factor,
}

/// <summary>A model with all its parameters set. It is immutable and was validated when it was made.</summary>
public abstract class RegimeModel
{
    private protected RegimeModel() { }

    /// <summary>The name of the model's family, such as <c>latent</c>.</summary>
    public abstract string Family { get; }

    /// <summary>Whether the regimes differ enough for their probabilities to mean something.</summary>
    public abstract bool HasDistinctRegimes { get; }

    /// <summary>How many regimes it has.</summary>
    public virtual int RegimeCount => 2;

    /// <summary>How many series it describes. A model of one reads an observation's return, and any other its members.</summary>
    public virtual int SeriesCount => 1;

    /// <summary>How many factors an observation must have.</summary>
    public int FactorCount => Factors.Mean.Length;

    /// <summary>How many returns a filter takes in before it has figures.</summary>
    public virtual int Lags => 0;

    /// <summary>The regime that counts as high volatility, where no latent factor decides that.</summary>
    public virtual int? HighRegime => null;

    internal virtual FactorMoments Factors => FactorMoments.None;

    /// <summary>Starts a filter from the stationary distribution.</summary>
    /// <param name="weights">For a model of several series, the portfolio whose risk is forecast. By default they are equal.</param>
    public RegimeFilter CreateFilter(IReadOnlyList<double>? weights = null)
    {
        ModelException.Unless(
            SeriesCount == 1 || (weights?.Count ?? SeriesCount) == SeriesCount,
            $"the model needs {SeriesCount} weights"
        );
        return NewFilter(SeriesCount == 1 ? [1] : [.. weights ?? Basket.EqualWeights(SeriesCount)]);
    }

    /// <summary>Whether the observation has all that the model needs. A filter must not be given one that has not.</summary>
    public bool CanUse(in Observation observation) =>
        (SeriesCount == 1 && FactorCount == 0)
        || ModelFamilies.Named(Family).Abilities.CanUse(observation, SeriesCount, FactorCount);

    /// <summary>The same model for returns and factors that are multiplied by <paramref name="factor"/>.</summary>
    public abstract RegimeModel Rescale(double factor);

    /// <summary>An endless series drawn from the model, after its last break. A seed always gives the same series.</summary>
    /// <param name="seed">Picks the series.</param>
    /// <param name="markov">
    /// Draws a latent factor that remembers only which side of its threshold it was on. That is the process whose
    /// likelihood the filter computes, and so the one from which a fit recovers the parameters.
    /// </param>
    public IEnumerable<SimulatedReturn> Simulate(int seed, bool markov = false)
    {
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        foreach (
            var draw in Draw(
                random,
                Enumerable
                    .InfiniteSequence(0L, 1)
                    .Select(_ => new Observation(DateTime.MaxValue, 0) { Factors = Factors.Draw(random) }),
                markov
            )
        )
        {
            yield return draw;
        }
    }

    /// <summary>The stationary moments of each series.</summary>
    internal abstract StationaryMoments Moments();

    /// <summary>The parameters, in the form that <see cref="ModelFamilies.Parse(System.Text.Json.JsonElement)"/> reads.</summary>
    public abstract JsonObject ToJson();

    /// <summary>The sum of the log densities that the model's filter gives to the observations that it can use.</summary>
    public double LogLikelihood(IEnumerable<Observation> observations)
    {
        var filter = CreateFilter();
        return observations.Where(observation => CanUse(observation)).Sum(observation => filter.Update(observation));
    }

    /// <inheritdoc cref="LogLikelihood(IEnumerable{Observation})"/>
    public double LogLikelihood(IEnumerable<double> observations) =>
        LogLikelihood(observations.Select(value => (Observation)value));

    /// <summary>The parameters, and any figures derived from them that a fit should report with standard errors.</summary>
    internal virtual JsonObject Describe() => ToJson();

    /// <summary>
    /// Whether a fit with these options could give a model of this form. It could not if the model uses a freedom that
    /// they deny, such as fat tails under normal errors. The options are complete, and are for this family.
    /// </summary>
    internal virtual bool IsAllowedBy(FitOptions options) => true;

    /// <summary>What each index of a member of the parameters counts.</summary>
    internal virtual Axis[] IndicesOf(string member) => member is "beta" or "delta" ? [Axis.Other, Axis.Factor] : [];

    /// <summary>A return for each of the given times and factors.</summary>
    internal abstract IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov);

    /// <summary>Whether a difference in the scale or the mean of a return sets two regimes apart.</summary>
    private protected static bool Differ((double Mean, double Scale) one, (double Mean, double Scale) other) =>
        Math.Max(one.Scale, other.Scale) >= 1.1 * Math.Min(one.Scale, other.Scale)
        || Math.Abs(one.Mean - other.Mean) >= 0.5 * other.Scale;

    private protected static void RequireMean(double mean) =>
        ModelException.Unless(Math.Abs(mean) <= 1e12, "'mean' must be at most 1e12 in size");

    private protected static void RequireScale(double scale, string name) =>
        ModelException.Unless(scale is >= 1e-15 and <= 1e15, $"'{name}' must be positive, from 1e-15 to 1e15");

    private protected abstract RegimeFilter NewFilter(double[] weights);
}
