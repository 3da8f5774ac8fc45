using RegimeMonitor.Models.Factors;

namespace RegimeMonitor.Models.Fitting;

/// <summary>The observations that a family can use, checked once and laid out in columns.</summary>
internal sealed class Sample
{
    // More equal returns in a row than this earn a warning.
    private const int LongestUsualRun = 20;

    // Residuals that all lie below this share of the series' spread are rounding.
    private const double NegligibleResidual = 1e-6;

    private const string Collinear = "a factor or a lag is constant, or follows exactly from the others";

    private readonly FitOptions options;
    private readonly Abilities abilities;
    private readonly double[][] factorColumns;

    /// <exception cref="ModelException">The series is too short or nearly constant, or the factors repeat.</exception>
    public Sample(IEnumerable<Observation> observations, FitOptions options, Abilities abilities)
    {
        var factorCount = options.Basket?.Factors.Count ?? 0;
        this.options = options;
        this.abilities = abilities;
        SeriesCount = abilities.SeriesCountFor(options);
        Observations = [.. observations.Where(observation => abilities.CanUse(observation, SeriesCount, factorCount))];
        RequireEnoughObservations();

        Series = Arrays.Of(SeriesCount, ReturnsOf);
        Scalings = Arrays.Of(SeriesCount, ScalingOf);
        factorColumns = Arrays.Of(factorCount, f => Observations.Map(observation => observation.Factors[f]));
        Factors = MomentsOf(factorColumns);
    }

    /// <summary>The usable observations, oldest first. They include those that serve only as lags.</summary>
    public Observation[] Observations { get; }

    /// <summary>The number of observations in the likelihood, which takes the first lags as given.</summary>
    public int Count => Observations.Length - options.Lags;

    public int SeriesCount { get; }

    /// <summary>Each series' return in every observation, or NaN where it is missing.</summary>
    public double[][] Series { get; }

    /// <summary>The centre and spread of each series.</summary>
    public Scaling[] Scalings { get; }

    public FactorMoments Factors { get; }

    /// <summary>What a reader should know of the data, whichever model is fitted to it.</summary>
    public IEnumerable<string> Warnings
    {
        get
        {
            for (var series = 0; series < SeriesCount; series++)
            {
                var run = LongestRun(Series[series]);
                if (run > LongestUsualRun)
                {
                    yield return $"{NameOf(series)} has the same return {run} times in a row. "
                        + "A stuck price makes the risk figures wrong";
                }
            }
        }
    }

    /// <summary>Another sample for the same fit.</summary>
    /// <exception cref="ModelException">The series is too short or nearly constant.</exception>
    public Sample With(Observation[] observations) => new(observations, options, abilities);

    /// <summary>The standard deviation of one factor.</summary>
    public double FactorDeviation(int factor) => Math.Sqrt(Factors.Covariance[factor][factor]);

    /// <summary>Fits a least squares line. Rows in which the series is missing have no say in it.</summary>
    /// <param name="series">The index of the series to explain.</param>
    /// <param name="lags">How many lags of every series to regress on.</param>
    /// <param name="factors">The indices of the factors to regress on.</param>
    /// <exception cref="ModelException">The regressors are collinear, or they explain the series exactly.</exception>
    public Regression Regress(int series, int lags, IEnumerable<int> factors)
    {
        var scaling = Scalings[series];
        var target = Series[series][lags..];
        var regressors = Regressors(lags, factors);
        if (regressors is [])
        {
            var deviations = target.Map(value => value - scaling.Centre);
            return new Regression(scaling.Centre, Slopes: [], deviations, scaling.Spread);
        }

        double[] WherePresent(double[] column) => [.. column.Where((_, t) => !double.IsNaN(target[t]))];

        var columns = regressors.Map(WherePresent);
        var means = columns.Map(column => options.Mean == Mean.Zero ? 0 : column.Average());
        var centred = Arrays.Of(columns.Length, k => columns[k].Map(value => value - means[k]));
        var slopes = LeastSquares.Slopes(WherePresent(target), centred) ?? throw new ModelException(Collinear);
        var intercept = scaling.Centre - slopes.Dot(means);

        double[] RegressorsAt(int t) => regressors.Map(column => column[t]);

        var residuals = Arrays.Of(target.Length, t => target[t] - intercept - slopes.Dot(RegressorsAt(t)));
        return new Regression(intercept, slopes, residuals, SpreadOfResiduals(series, WherePresent(residuals)));
    }

    private static FactorMoments MomentsOf(double[][] factorColumns)
    {
        try
        {
            return FactorMoments.Of(factorColumns);
        }
        catch (ModelException)
        {
            // That error speaks of a covariance matrix, which the caller never gave.
            throw new ModelException(Collinear);
        }
    }

    /// <summary>The largest number of equal values in a row.</summary>
    private static int LongestRun(double[] values)
    {
        var longest = 0;
        var run = 0;
        for (var t = 0; t < values.Length; t++)
        {
            var repeats = t > 0 && values[t] == values[t - 1];
            run = repeats ? run + 1 : 1;
            longest = Math.Max(longest, run);
        }

        return longest;
    }

    private void RequireEnoughObservations()
    {
        var noun = options.Basket is null ? "returns" : "usable rows";
        SampleSize.Require(needed: FitOptions.MinReturns + options.Lags, noun, found: Observations.Length);
    }

    private double[] ReturnsOf(int series) =>
        Observations.Map(observation => SeriesCount == 1 ? observation.Return : observation.Members[series]);

    private Scaling ScalingOf(int series)
    {
        if (SeriesCount == 1)
        {
            return Scaling.Of(Series[0], options.Mean);
        }

        try
        {
            var present = Array.FindAll(Series[series], value => !double.IsNaN(value));
            return Scaling.Of(present, options.Mean);
        }
        catch (ModelException error)
        {
            throw new ModelException($"{NameOf(series)}: {error.Message}");
        }
    }

    /// <summary>The columns to regress on, in the order of <see cref="Regression.Slopes"/>.</summary>
    private double[][] Regressors(int lags, IEnumerable<int> factors)
    {
        var columns = new List<double[]>();
        for (var lag = 1; lag <= lags; lag++)
        {
            foreach (var returns in Series)
            {
                columns.Add(returns[(lags - lag)..^lag]);
            }
        }

        columns.AddRange(factors.Select(factor => factorColumns[factor][lags..]));
        return [.. columns];
    }

    private double SpreadOfResiduals(int series, double[] residuals)
    {
        ModelException.Unless(
            residuals.Max(Math.Abs) > NegligibleResidual * Scalings[series].Spread,
            $"{NameOf(series)} follows exactly from the factors or the lags"
        );
        return Scaling.Of(residuals, Mean.Zero).Spread;
    }

    private string NameOf(int series) => SeriesCount == 1 ? "the series" : options.Basket!.Members[series];
}
