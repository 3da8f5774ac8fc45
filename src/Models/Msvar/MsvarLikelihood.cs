using MathNet.Numerics.LinearAlgebra;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Msvar;

/// <summary>
/// The likelihood of a switching vector autoregression, laid out around the least-squares fit of a single regime.
/// </summary>
internal sealed class MsvarLikelihood : Likelihood
{
    // A series follows exactly from those before it if they leave less than this part of its spread unexplained.
    private const double LeastOwnSpread = 1e-6;

    private readonly Ties ties;

    // The first index of each of these is the regime. The others are those of the regime's equations.
    private readonly Slot[][][] rows;
    private readonly Slot[][] intercept;

    // A covariance's root is the least-squares root times this one, so correlated series cost the search nothing.
    private readonly Slot[][][] relativeRoot;

    // The log odds of each move against staying, as [from][to].
    private readonly Slot[][] logOdds;

    public MsvarLikelihood(Sample sample, FitOptions options)
        : base(sample, options)
    {
        var regimes = options.Regimes;
        var series = sample.SeriesCount;
        Lines = Arrays.Of(series, i => sample.Regress(i, options.Lags, factors: []));
        Root = ResidualRoot(Lines);

        ties = new Ties(options.Spec);
        rows = Arrays.Of(regimes, series, RowSlots);
        intercept = Arrays.Of(regimes, series, InterceptSlot);
        relativeRoot = Arrays.Of(regimes, series, (regime, row) =>
            Arrays.Of(series, column => RelativeRootSlot(regime, row, column))
        );
        logOdds = Arrays.Of(regimes, regimes, LogOddsSlot);
        ties.RefuseUnknownNames();
    }

    /// <summary>The least-squares fit of each series on the lags of all.</summary>
    public Regression[] Lines { get; }

    /// <summary>The lower triangular root of the covariance of the residuals of <see cref="Lines"/>.</summary>
    public double[][] Root { get; }

    public override MsvarModel ToModel(double[] point)
    {
        var constants = point.Constants();
        var regimes = EquationsAt(constants)
            .Map(regime => MsvarRegime.Of(regime.Intercept.Values(), regime.Rows.Values(), regime.Root.Values()));
        return new MsvarModel(regimes, TransitionAt(constants).Values());
    }

    public double[] ToPoint(MsvarModel model)
    {
        var point = new double[Space.Axes.Count];
        var inverseRoot = CreateMatrix.DenseOfRowArrays(Root).Inverse();
        foreach (var (index, regime) in model.Regimes.Index())
        {
            rows[index].Write(point, regime.Rows);
            intercept[index].Write(point, regime.Intercept);

            var root = CreateMatrix.DenseOfRowArrays(Covariances.Root(regime.Covariance));
            relativeRoot[index].Write(point, (inverseRoot * root).ToRowArrays());

            var chances = model.Transition[index];
            logOdds[index].Write(point, chances.Map(chance => Math.Log(chance / chances[index])));
        }

        return point;
    }

    protected override Real At(Real[] point)
    {
        // The likelihood does not depend on the portfolio, so any weights will do.
        var weights = Basket.EqualWeights(Sample.SeriesCount);
        var recursion = new MsvarRecursion(EquationsAt(point), TransitionAt(point), weights);
        return recursion.LogLikelihood(Sample.Observations);
    }

    /// <summary>
    /// The root of a covariance that has the residuals' correlations. Their spreads take the place of their standard
    /// deviations, which outliers would inflate.
    /// </summary>
    private static double[][] ResidualRoot(Regression[] lines)
    {
        var series = lines.Length;
        var moments = Covariances.SecondMoments(lines.Map(line => line.Residuals));
        var toSpread = Arrays.Of(series, i => lines[i].Spread / Math.Sqrt(moments[i][i]));
        var covariance = Arrays.Of(series, series, (i, k) => toSpread[i] * toSpread[k] * moments[i][k]);

        var root = Covariances.Root(covariance);
        ModelException.Unless(
            root is not null && Enumerable.Range(0, series).All(i => root[i][i] > LeastOwnSpread * lines[i].Spread),
            "one of the series follows exactly from the others"
        );
        return root;
    }

    private Equations[] EquationsAt(Real[] point) => Arrays.Of(Options.Regimes, regime => EquationsOf(regime, point));

    private Equations EquationsOf(int regime, Real[] point)
    {
        var relative = relativeRoot[regime].Read(point);
        return new Equations(intercept[regime].Read(point), rows[regime].Read(point), RootTimes(relative));
    }

    /// <summary>The matrix product of <see cref="Root"/> and a relative root.</summary>
    private Real[][] RootTimes(Real[][] relative)
    {
        Real zero = 0;
        return Arrays.Of(Root.Length, Root.Length, (i, k) => zero.Plus(relative.Map(row => row[k]), Root[i]));
    }

    private Real[][] TransitionAt(Real[] point) =>
        logOdds.Read(point).Map(row => MarkovChain.Normalised(row.Map(Real.Exp)));

    /// <summary>The coefficients that explain one series, one lag after the other.</summary>
    private Slot[] RowSlots(int regime, int explained) =>
        Arrays.Of(Options.Lags * Sample.SeriesCount, column => ArSlot(regime, explained, column));

    private Slot ArSlot(int regime, int explained, int column)
    {
        var (lag, explaining) = Math.DivRem(column, Sample.SeriesCount);
        var unit = Sample.Scalings[explained].Spread / Sample.Scalings[explaining].Spread;
        Slot NewSlot() => Space.Location(Lines[explained].Slopes[column], unit, reach: 10, uncertainty: 1);
        return ties.Of("ar", regime, $"[{lag}][{explained}][{explaining}]", period: 0, NewSlot);
    }

    private Slot InterceptSlot(int regime, int series)
    {
        if (Options.Mean == Mean.Zero)
        {
            return Slot.Fixed(0);
        }

        Slot NewSlot() => Space.Location(Lines[series].Intercept, Sample.Scalings[series].Spread);
        return ties.Of("intercept", regime, $"[{series}]", period: 0, NewSlot, isShared: Options.Mean == Mean.Sample);
    }

    /// <summary>The root is lower triangular, and its diagonal is positive.</summary>
    private Slot RelativeRootSlot(int regime, int row, int column)
    {
        if (column > row)
        {
            return Slot.Fixed(0);
        }

        Slot NewSlot() => column == row ? Space.Scale(unit: 1) : Space.Location(centre: 0, unit: 1, reach: 100);
        return ties.Of("covariance", regime, $"[{row}][{column}]", period: 0, NewSlot);
    }

    private Slot LogOddsSlot(int from, int to) =>
        from == to ? Slot.Fixed(0) : Space.Location(centre: 0, unit: 1, reach: 14, uncertainty: 12);
}
