using MathNet.Numerics.LinearAlgebra;
using RegimeMonitor.Models.Factors;

namespace RegimeMonitor.Models.Fitting;

/// <summary>Least squares on a constant, lags and factors: where a search starts, and the size of its steps.</summary>
/// <param name="Intercept">The constant.</param>
/// <param name="Slopes">Each lag's series in turn, and then the factors.</param>
/// <param name="Residuals">For each observation after the lags, and NaN where the series is missing.</param>
/// <param name="Spread">Of the residuals.</param>
internal sealed record Regression(double Intercept, double[] Slopes, double[] Residuals, double Spread);

/// <summary>The observations that a family can use, checked once.</summary>
internal sealed class Sample
{
    private const int LongestUsualRun = 20;

    private readonly FitOptions options;

    public Sample(IEnumerable<Observation> observations, FitOptions options, Abilities abilities)
    {
        this.options = options;
        var factors = options.Basket?.Factors ?? [];
        SeriesCount = abilities.Series.Max == 1 ? 1 : options.Basket?.Members.Count ?? 1;
        Observations =
        [
            .. observations.Where(observation => abilities.CanUse(observation, SeriesCount, factors.Count)),
        ];
        ModelException.Unless(
            Count >= FitOptions.MinReturns,
            $"a fit needs at least {FitOptions.MinReturns + options.Lags} {(options.Basket is null ? "returns" : "usable rows")}, and there are {Observations.Length}"
        );
        Series =
            SeriesCount == 1
                ? [Observations.Map(observation => observation.Return)]
                : Arrays.Of(SeriesCount, i => Observations.Map(observation => observation.Members[i]));
        Scalings = Arrays.Of(SeriesCount, ScalingOf);
        FactorColumns = Arrays.Of(factors.Count, f => Observations.Map(observation => observation.Factors[f]));
        try
        {
            Factors = FactorMoments.Of(FactorColumns);
        }
        catch (ModelException)
        {
            throw Collinear;
        }
    }

    public Observation[] Observations { get; }

    /// <summary>The observations in the likelihood, which conditions on the lags.</summary>
    public int Count => Observations.Length - options.Lags;

    public int SeriesCount { get; }

    public double[][] Series { get; }

    public Scaling[] Scalings { get; }

    public FactorMoments Factors { get; }

    public IEnumerable<string> Warnings =>
        Series
            .Select(LongestRun)
            .Index()
            .Where(run => run.Item > LongestUsualRun)
            .Select(run =>
                $"{NameOf(run.Index)} has the same return {run.Item} times in a row. A stuck price makes the risk figures too small"
            );

    private static ModelException Collinear => new("a factor or a lag is constant, or follows exactly from the others");

    private double[][] FactorColumns { get; }

    public double FactorDeviation(int factor) => Math.Sqrt(Factors.Covariance[factor][factor]);

    /// <param name="series">The one to explain.</param>
    /// <param name="lags">Of every series.</param>
    /// <param name="factors">Those to regress on.</param>
    public Regression Regress(int series, int lags, IEnumerable<int> factors)
    {
        double[][] regressors =
        [
            .. Enumerable.Range(1, lags).SelectMany(lag => Series.Select(values => values[(lags - lag)..^lag])),
            .. factors.Select(f => FactorColumns[f][lags..]),
        ];
        var target = Series[series][lags..];
        if (regressors is [])
        {
            return new(
                Scalings[series].Centre,
                [],
                target.Map(value => value - Scalings[series].Centre),
                Scalings[series].Spread
            );
        }

        double[] Seen(double[] column) => [.. column.Where((_, t) => !double.IsNaN(target[t]))];
        var means = regressors.Map(column => options.Mean == Mean.Zero ? 0 : Seen(column).Average());
        var centred = Arrays.Of(means.Length, k => Seen(regressors[k]).Map(value => value - means[k]));
        var sizes = centred.Map(column => Math.Sqrt(column.Dot(column)));
        var gram = Matrix<double>.Build.Dense(sizes.Length, sizes.Length, (a, b) =>
            centred[a].Dot(centred[b]) / sizes[a] / sizes[b]
        );
        if (!sizes.All(size => size > 0) || gram.Evd(Symmetricity.Symmetric).EigenValues[0].Real < 1e-10)
        {
            throw Collinear;
        }

        var solution = gram.Solve(
            Vector<double>.Build.Dense(sizes.Length, k => centred[k].Dot(Seen(target)) / sizes[k])
        );
        var slopes = Arrays.Of(sizes.Length, k => solution[k] / sizes[k]);
        var intercept = Scalings[series].Centre - slopes.Dot(means);
        var residuals = Arrays.Of(target.Length, t =>
            target[t] - intercept - slopes.Dot(regressors.Map(column => column[t]))
        );
        ModelException.Unless(
            Seen(residuals).Max(Math.Abs) > 1e-6 * Scalings[series].Spread,
            $"{NameOf(series)} follows exactly from the factors or the lags"
        );
        return new(intercept, slopes, residuals, Scaling.Of(Seen(residuals), Mean.Zero).Spread);
    }

    private static int LongestRun(double[] values)
    {
        var (longest, run) = (0, 0);
        for (var t = 0; t < values.Length; t++)
        {
            run = t > 0 && values[t] == values[t - 1] ? run + 1 : 1;
            longest = Math.Max(longest, run);
        }

        return longest;
    }

    private string NameOf(int series) => SeriesCount == 1 ? "the series" : options.Basket!.Members[series];

    private Scaling ScalingOf(int series)
    {
        try
        {
            return Scaling.Of(
                SeriesCount == 1 ? Series[0] : Array.FindAll(Series[series], value => !double.IsNaN(value)),
                options.Mean
            );
        }
        catch (ModelException error) when (SeriesCount > 1)
        {
            throw new ModelException($"{NameOf(series)}: {error.Message}");
        }
    }
}
