using MathNet.Numerics.LinearAlgebra;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Msvar;

/// <summary>Lays a switching vector autoregression out for a search, around the least-squares fit of one regime.</summary>
internal sealed class MsvarLikelihood : Likelihood
{
    private readonly Slot[][][] rows;
    private readonly Slot[][] intercept;

    // The covariance's root is the least-squares root times this one, so strongly correlated series cost the search nothing.
    private readonly Slot[][][] relativeRoot;

    // Each move's log odds against staying.
    private readonly Slot[][] odds;

    public MsvarLikelihood(Sample sample, FitOptions options)
        : base(sample, options)
    {
        var (ties, regimes, series) = (new Ties(options.Spec), options.Regimes, sample.SeriesCount);
        Lines = Arrays.Of(series, i => sample.Regress(i, options.Lags, []));
        var plain = Covariances.SecondMoments(Lines.Map(line => line.Residuals));
        var shrink = Arrays.Of(series, i => Lines[i].Spread / Math.Sqrt(plain[i][i]));
        Root =
            Covariances.Root(Arrays.Of(series, series, (a, b) => shrink[a] * shrink[b] * plain[a][b])) is { } root
            && root.Index().All(row => row.Item[row.Index] > 1e-6 * Lines[row.Index].Spread)
                ? root
                : throw new ModelException("one of the series follows exactly from the others");

        rows = Arrays.Of(regimes, regime =>
            Arrays.Of(series, series * options.Lags, (i, column) =>
                ties.Of("ar", regime, $"[{column / series}][{i}][{column % series}]", 0, () =>
                    Space.Location(
                        Lines[i].Slopes[column],
                        sample.Scalings[i].Spread / sample.Scalings[column % series].Spread,
                        10,
                        1
                    )
                )
            )
        );
        intercept = Arrays.Of(regimes, series, (regime, i) =>
            options.Mean == Mean.Zero
                ? Slot.Fixed(0)
                : ties.Of(
                    "intercept",
                    regime,
                    $"[{i}]",
                    0,
                    () => Space.Location(Lines[i].Intercept, sample.Scalings[i].Spread),
                    options.Mean == Mean.Sample
                )
        );
        relativeRoot = Arrays.Of(regimes, regime =>
            Arrays.Of(series, series, (i, k) =>
                k > i
                    ? Slot.Fixed(0)
                    : ties.Of("covariance", regime, $"[{i}][{k}]", 0, () =>
                        k == i ? Space.Scale(1) : Space.Location(0, 1, 100)
                    )
            )
        );
        odds = Arrays.Of(regimes, regimes, (from, to) => from == to ? Slot.Fixed(0) : Space.Location(0, 1, 14, 12));
        ties.RefuseUnknownNames();
    }

    public Regression[] Lines { get; }

    /// <summary>Of the least-squares residuals' covariance.</summary>
    public double[][] Root { get; }

    public override MsvarModel ToModel(double[] point) =>
        new(
            Read(point.Constants())
                .Map(regime => RegimeOf(regime.Intercept.Values(), regime.Rows.Values(), regime.Root.Values())),
            Transition(point.Constants()).Values()
        );

    public static MsvarRegime RegimeOf(double[] intercept, double[][] rows, double[][] root) =>
        new(
            intercept,
            Arrays.Of(rows[0].Length / rows.Length, lag =>
                rows.Map(row => row[(lag * rows.Length)..((lag + 1) * rows.Length)])
            ),
            Arrays.Of(root.Length, root.Length, (a, b) => root[a].Dot(root[b]))
        );

    public double[] ToPoint(MsvarModel model)
    {
        var point = new double[Space.Axes.Count];
        var inverse = CreateMatrix.DenseOfRowArrays(Root).Inverse();
        foreach (var (index, regime) in model.Regimes.Index())
        {
            rows[index].Write(point, regime.Rows);
            intercept[index].Write(point, regime.Intercept);
            relativeRoot[index]
                .Write(
                    point,
                    (inverse * CreateMatrix.DenseOfRowArrays(Covariances.Root(regime.Covariance))).ToRowArrays()
                );
            odds[index]
                .Write(point, model.Transition[index].Map(chance => Math.Log(chance / model.Transition[index][index])));
        }

        return point;
    }

    protected override Real At(Real[] point) =>
        new MsvarRecursion(Read(point), Transition(point), Basket.EqualWeights(Root.Length)).LogLikelihood(
            Sample.Observations
        );

    private Real[][] Transition(Real[] point) => odds.Read(point).Map(row => MarkovChain.Normalised(row.Map(Real.Exp)));

    private Equations[] Read(Real[] point) => Arrays.Of(rows.Length, regime =>
        {
            var relative = relativeRoot[regime].Read(point);
            return new Equations(
                intercept[regime].Read(point),
                rows[regime].Read(point),
                Arrays.Of(Root.Length, Root.Length, (i, k) => ((Real)0).Plus(relative.Map(row => row[k]), Root[i]))
            );
        });
}
