using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;

namespace RegimeMonitor.Models.Factors;

/// <summary>The factors' own mean and covariance. The likelihood takes the factors as given, but a forecast cannot.</summary>
internal sealed class FactorMoments
{
    public const string Assumption = "the factors are taken as normal, and as independent of time and of the regime";

    private readonly double[][] root;

    private FactorMoments(double[] mean, double[][] covariance, bool areKnown)
    {
        (Mean, Covariance, AreKnown) = (mean, covariance, areKnown);
        root = Covariances.Root(covariance)
            ?? throw new ModelException("'factorCovariance' must be symmetric and positive definite");
    }

    public static FactorMoments None { get; } = new([], [], areKnown: false);

    public static string[] Members { get; } = ["factorMean", "factorCovariance"];

    public double[] Mean { get; }

    public double[][] Covariance { get; }

    /// <summary>False where the parameters do not give them, and they are a guess.</summary>
    public bool AreKnown { get; }

    public static FactorMoments Of(double[][] columns)
    {
        var mean = columns.Map(column => column.Average());
        return new(
            mean,
            Covariances.SecondMoments(Arrays.Of(mean.Length, f => columns[f].Map(value => value - mean[f]))),
            areKnown: mean.Length > 0
        );
    }

    /// <param name="parameters">A model's.</param>
    /// <param name="count">How many factors the model has.</param>
    /// <param name="scale">Stands in for each factor's standard deviation if the parameters have none.</param>
    public static FactorMoments Parse(ParameterValue parameters, int count, double scale) =>
        Members.Any(member => parameters.Find(member) is not null)
            ? new(
                parameters["factorMean"].Numbers(count, "factor"),
                parameters["factorCovariance"].Table(count, "factor", count, "factor"),
                areKnown: count > 0
            )
            : new(
                new double[count],
                Arrays.Of(count, count, (a, b) => a == b ? Math.Max(scale * scale, 1e-30) : 0),
                areKnown: false
            );

    public FactorMoments Rescale(double factor) => new(Mean.Times(factor), Covariance.Times(factor * factor), AreKnown);

    public double[] Draw(Random random)
    {
        var shocks = Mean.Map(_ => Normal.Sample(random, 0, 1));
        return Arrays.Of(Mean.Length, f => Mean[f] + root[f].Dot(shocks));
    }

    public JsonObject AddTo(JsonObject parameters)
    {
        if (AreKnown)
        {
            (parameters["factorMean"], parameters["factorCovariance"]) = (Mean.ToJson(), Covariance.ToJson());
        }

        return parameters;
    }
}
