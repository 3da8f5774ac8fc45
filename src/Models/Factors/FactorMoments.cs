using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;

namespace RegimeMonitor.Models.Factors;

/// <summary>
/// The mean and covariance of the observed factors that explain a return. The likelihood takes each return's factors as
/// given, but a forecast does not know the next ones and needs their distribution.
/// </summary>
internal sealed class FactorMoments
{
    /// <summary>The note that goes with the stationary moments of a model that has factors.</summary>
    public const string Assumption = "the factors are taken as normal, and as independent of time and of the regime";

    private const string MeanMember = "factorMean";
    private const string CovarianceMember = "factorCovariance";

    // A guessed covariance is positive definite even if the scale that it comes from is zero.
    private const double LeastGuessedVariance = 1e-30;

    private readonly double[][] root;

    private FactorMoments(double[] mean, double[][] covariance, bool areKnown)
    {
        Mean = mean;
        Covariance = covariance;
        AreKnown = areKnown;
        root = Covariances.Root(covariance)
            ?? throw new ModelException($"'{CovarianceMember}' must be symmetric and positive definite");
    }

    /// <summary>The moments of a model that has no factors.</summary>
    public static FactorMoments None { get; } = new([], [], areKnown: false);

    /// <summary>The members that they add to a model's JSON.</summary>
    public static string[] Members { get; } = [MeanMember, CovarianceMember];

    public double[] Mean { get; }

    public double[][] Covariance { get; }

    /// <summary>False where the parameters do not give the moments, so that they are a guess.</summary>
    public bool AreKnown { get; }

    /// <summary>The moments of a sample, which has a column of values for each factor.</summary>
    public static FactorMoments Of(double[][] columns)
    {
        var mean = columns.Map(column => column.Average());
        var deviations = Arrays.Of(mean.Length, factor => columns[factor].Map(value => value - mean[factor]));
        return new FactorMoments(mean, Covariances.SecondMoments(deviations), areKnown: mean.Length > 0);
    }

    /// <summary>Reads the moments, or guesses them if the parameters have neither member.</summary>
    /// <param name="parameters">The parameters of a model.</param>
    /// <param name="count">How many factors the model has.</param>
    /// <param name="scale">The guess at each factor's standard deviation.</param>
    public static FactorMoments Parse(ParameterValue parameters, int count, double scale)
    {
        if (Members.All(member => parameters.Find(member) is null))
        {
            return Guess(count, scale);
        }

        var mean = parameters[MeanMember].Numbers(count, "factor");
        var covariance = parameters[CovarianceMember].Table(count, "factor", count, "factor");
        return new FactorMoments(mean, covariance, areKnown: count > 0);
    }

    /// <summary>The moments after every value is multiplied by <paramref name="factor"/>.</summary>
    public FactorMoments Rescale(double factor) => new(Mean.Times(factor), Covariance.Times(factor * factor), AreKnown);

    /// <summary>Draws one value of each factor from the normal distribution with these moments.</summary>
    public double[] Draw(Random random)
    {
        var shocks = Arrays.Of(Mean.Length, _ => Normal.Sample(random, mean: 0, stddev: 1));
        return Arrays.Of(Mean.Length, factor => Mean[factor] + root[factor].Dot(shocks));
    }

    /// <summary>Adds the moments to a model's JSON unless they are a guess, and returns that JSON.</summary>
    public JsonObject AddTo(JsonObject parameters)
    {
        if (AreKnown)
        {
            parameters[MeanMember] = Mean.ToJson();
            parameters[CovarianceMember] = Covariance.ToJson();
        }

        return parameters;
    }

    private static FactorMoments Guess(int count, double scale)
    {
        var variance = Math.Max(scale * scale, LeastGuessedVariance);
        var covariance = Arrays.Of(count, count, (row, column) => row == column ? variance : 0);
        return new FactorMoments(mean: new double[count], covariance, areKnown: false);
    }
}
