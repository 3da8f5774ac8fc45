using System.Text.Json.Nodes;
using MathNet.Numerics.Random;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models;

/// <summary>
/// A model with all its parameters set. It is immutable and was validated when it was made. Get one from
/// <see cref="ModelFamilies"/>, and use <see cref="CreateFilter"/> to run it over returns.
/// </summary>
public abstract class RegimeModel
{
    // Two regimes are distinct if their scales differ by a tenth, or their means by half a scale.
    private const double DistinctScaleRatio = 1.1;
    private const double DistinctMeanGap = 0.5;

    private const double LargestMean = 1e12;
    private const double SmallestScale = 1e-15;
    private const double LargestScale = 1e15;

    private protected RegimeModel() { }

    /// <summary>The name of the model's family, such as <c>latent</c>.</summary>
    public abstract string Family { get; }

    /// <summary>Whether the regimes differ enough for their probabilities to mean something.</summary>
    public abstract bool HasDistinctRegimes { get; }

    /// <summary>How many regimes the model has.</summary>
    public virtual int RegimeCount => 2;

    /// <summary>
    /// How many series the model describes. A model of one series reads <see cref="Observation.Return"/>, and a model
    /// of several reads <see cref="Observation.Members"/>.
    /// </summary>
    public virtual int SeriesCount => 1;

    /// <summary>How many factors an observation must have.</summary>
    public int FactorCount => Factors.Mean.Length;

    /// <summary>How many returns a filter takes in before it has figures.</summary>
    public virtual int Lags => 0;

    /// <summary>The regime that counts as high volatility, or null where a latent factor decides that.</summary>
    public virtual int? HighRegime => null;

    internal virtual FactorMoments Factors => FactorMoments.None;

    /// <summary>Starts a filter from the stationary distribution.</summary>
    /// <param name="weights">
    /// For a model of several series, each one's weight in the portfolio whose risk is forecast. By default the
    /// weights are equal. A model of one series ignores them.
    /// </param>
    /// <exception cref="ModelException">There is not one weight for each series.</exception>
    public RegimeFilter CreateFilter(IReadOnlyList<double>? weights = null)
    {
        if (SeriesCount == 1)
        {
            return NewFilter(weights: [1]);
        }

        weights ??= Basket.EqualWeights(SeriesCount);
        ModelException.Unless(weights.Count == SeriesCount, $"the model needs {SeriesCount} weights");
        return NewFilter([.. weights]);
    }

    /// <summary>
    /// Whether the observation has the members and factors that the model needs. Give a filter only those that do.
    /// </summary>
    public bool CanUse(in Observation observation)
    {
        var needsOnlyTheReturn = SeriesCount == 1 && FactorCount == 0;
        if (needsOnlyTheReturn)
        {
            return true;
        }

        return ModelFamilies.Named(Family).Abilities.CanUse(observation, SeriesCount, FactorCount);
    }

    /// <summary>
    /// The same model for returns and factors that are multiplied by <paramref name="factor"/>. For example, 100 turns
    /// a model of fractions into a model of percentages.
    /// </summary>
    public abstract RegimeModel Rescale(double factor);

    /// <summary>Draws an endless series from the model, as it is after its last break.</summary>
    /// <param name="seed">Picks the series. The same seed always gives the same series.</param>
    /// <param name="markov">
    /// Draws a latent factor that remembers only which side of its threshold it was on. That is the process whose
    /// likelihood the filter computes, and so the one from which a fit recovers the parameters.
    /// </param>
    public IEnumerable<SimulatedReturn> Simulate(int seed, bool markov = false)
    {
        // This is an iterator so that each pass over the series starts from the seed again.
        var random = new Xoshiro256StarStar(seed, threadSafe: false);
        foreach (var draw in Draw(random, DrawFactorsAfterLastBreak(random), markov))
        {
            yield return draw;
        }
    }

    /// <summary>Writes the form that <see cref="ModelFamilies.Parse(System.Text.Json.JsonElement)"/> reads.</summary>
    public abstract JsonObject ToJson();

    /// <summary>
    /// The sum of the log densities that the model's filter gives to the observations. An observation that the model
    /// cannot use is passed over.
    /// </summary>
    public double LogLikelihood(IEnumerable<Observation> observations)
    {
        var filter = CreateFilter();
        var sum = 0.0;
        foreach (var observation in observations)
        {
            if (CanUse(observation))
            {
                sum += filter.Update(observation);
            }
        }

        return sum;
    }

    /// <inheritdoc cref="LogLikelihood(IEnumerable{Observation})"/>
    public double LogLikelihood(IEnumerable<double> observations) =>
        LogLikelihood(observations.Select(value => (Observation)value));

    /// <summary>The stationary moments of each series.</summary>
    internal abstract StationaryMoments Moments();

    /// <summary>The parameters, and any derived figures that a fit should report with standard errors.</summary>
    internal virtual JsonObject Describe() => ToJson();

    /// <summary>
    /// Whether a fit with these options could give a model of this form. It could not if the model uses a freedom that
    /// they deny, such as fat tails under normal errors. The options are complete, and are for this family.
    /// </summary>
    internal virtual bool IsAllowedBy(FitOptions options) => true;

    /// <summary>What each index of a parameter counts, so that a report can name the members and factors.</summary>
    /// <param name="member">The parameter's name in the JSON, such as <c>beta</c>.</param>
    internal virtual Axis[] IndicesOf(string member) => member is "beta" or "delta" ? [Axis.Other, Axis.Factor] : [];

    /// <summary>Draws a return for each given observation, at its time and with its factors.</summary>
    internal abstract IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov);

    /// <summary>Whether a difference in the scale or the mean of a return sets two regimes apart.</summary>
    private protected static bool Differ((double Mean, double Scale) one, (double Mean, double Scale) other)
    {
        var scalesDiffer = Math.Max(one.Scale, other.Scale) >= DistinctScaleRatio * Math.Min(one.Scale, other.Scale);
        var meansDiffer = Math.Abs(one.Mean - other.Mean) >= DistinctMeanGap * other.Scale;
        return scalesDiffer || meansDiffer;
    }

    private protected static void RequireMean(double mean) =>
        ModelException.Unless(Math.Abs(mean) <= LargestMean, "'mean' must be at most 1e12 in size");

    private protected static void RequireScale(double scale, string name)
    {
        var isInRange = scale is >= SmallestScale and <= LargestScale;
        ModelException.Unless(isInRange, $"'{name}' must be positive, from 1e-15 to 1e15");
    }

    /// <summary>Does the work of <see cref="CreateFilter"/>, given exactly one weight for each series.</summary>
    private protected abstract RegimeFilter NewFilter(double[] weights);

    private IEnumerable<Observation> DrawFactorsAfterLastBreak(Random random)
    {
        while (true)
        {
            yield return new Observation(DateTime.MaxValue, Return: 0) { Factors = Factors.Draw(random) };
        }
    }
}
