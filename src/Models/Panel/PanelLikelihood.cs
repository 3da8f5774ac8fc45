using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Panel;

/// <summary>
/// The panel's likelihood. A tape differentiates the chain in each row's three sums, and the sums are differentiated by hand,
/// so a gradient costs O(rows · members) like the value.
/// </summary>
internal sealed class PanelLikelihood : Likelihood
{
    // A member can be all but wholly explained by the common shock, as on real portfolios.
    private const double SigmaFloor = 0.005;

    private readonly Tape chainTape = new();
    private readonly Slot[][][] beta;
    private readonly Slot[][] intercept;
    private readonly Slot[][] loading;
    private readonly Slot[] sigma;
    private readonly FactorSlots factor;
    private readonly Slot rho;

    public PanelLikelihood(Sample sample, FitOptions options)
        : base(sample, options)
    {
        var (ties, members, factors, isSingle) = (
            new Ties(options.Spec),
            sample.SeriesCount,
            sample.Factors.Mean.Length,
            options.Regimes == 1
        );
        Lines = Arrays.Of(members, i => sample.Regress(i, 0, Enumerable.Range(0, factors)));
        beta = Arrays.Of(2, regime =>
            Arrays.Of(members, factors, (i, f) =>
                ties.Of(
                    "beta",
                    regime,
                    $"[{i}][{f}]",
                    0,
                    () =>
                        Space.Location(
                            Lines[i].Slopes[f],
                            Lines[i].Spread / sample.FactorDeviation(f),
                            uncertainty: 1.2
                        ),
                    isSingle
                )
            )
        );
        intercept = Arrays.Of(2, members, (regime, i) =>
            options.Mean == Mean.Zero
                ? Slot.Fixed(0)
                : ties.Of(
                    "intercept",
                    regime,
                    $"[{i}]",
                    0,
                    () => Space.Location(Lines[i].Intercept, Lines[i].Spread, uncertainty: 1.2),
                    isSingle || options.Mean == Mean.Sample
                )
        );
        loading = Arrays.Of(2, members, (regime, i) =>
            ties.Of("loading", regime, $"[{i}]", 0, () => Space.Location(0, Lines[i].Spread, 100, 1.2), isSingle)
        );
        sigma = Lines.Map(line => Space.Scale(line.Spread, SigmaFloor));
        factor = new FactorSlots(Space, options, sample.Count);
        rho =
            options.Endogeneity == Endogeneity.None || isSingle
                ? Slot.Fixed(0)
                : Space.Correlation(-0.9999, 0.9999, 15);
        ties.RefuseUnknownNames();
        ModelException.Unless(!options.Spec.FixesOrder, "the panel's spec can share only whole names, such as beta");
    }

    /// <summary>Each member on the factors.</summary>
    public Regression[] Lines { get; }

    public override PanelModel ToModel(double[] point) => ModelAt(point.Constants());

    public double[] ToPoint(PanelModel model)
    {
        var point = new double[Space.Axes.Count];
        foreach (var (index, regime) in model.Regimes.Index())
        {
            beta[index].Write(point, regime.Beta);
            intercept[index].Write(point, regime.Intercept);
            loading[index].Write(point, regime.Loading);
        }

        sigma.Write(point, model.Sigma);
        factor.Write(point, model.Factor);
        rho.Write(point, model.Rho);
        return point;
    }

    protected override Real At(Real[] point)
    {
        var (model, rows) = (ModelAt(point), Sample.Observations);
        chainTape.Clear();
        var (latent, correlation) = (factor.Read(point), rho.Read(point));
        Real[] outer = [latent.Alpha, latent.Tau, correlation];
        var inner = outer.Map(term => term.IsConstant ? term : chainTape.Variable(term.Value));
        var recursion = new FactorRecursion(new FactorTerms(inner[0], inner[1], model.Factor.HasUnitRoot), 0);
        var sums = Arrays.Of(rows.Length, 2, (t, regime) =>
            OnTape(model.Regimes[regime].Sum(rows[t], model.Precision, model.LogSigma))
        );
        var total = Real.Sum(sums.Select(row => recursion.Update([row[0].Weigh(inner[2]), row[1].Weigh(inner[2])])));
        chainTape.Differentiate(total);

        var result = outer
            .Zip(inner)
            .Aggregate((Real)total.Value, (sum, pair) =>
                sum.DependingOn(pair.First, chainTape.DerivativeIn(pair.Second))
            );
        return AddSlopes(AddSlopes(result, point, model, 0, sums), point, model, 1, sums);
    }

    private RowSums OnTape(RowSums sums) =>
        new(
            chainTape.Variable(sums.Independent.Value),
            chainTape.Variable(sums.Along.Value),
            chainTape.Variable(sums.Strength.Value)
        );

    /// <summary>The chain rule from one regime's sums to its members' parameters.</summary>
    private Real AddSlopes(Real result, Real[] point, PanelModel model, int index, RowSums[][] sums)
    {
        var (regime, members) = (model.Regimes[index], model.SeriesCount);
        var (inIntercept, inLoading, inLogSigma, inBeta) = (
            new double[members],
            new double[members],
            new double[members],
            Arrays.Of(members, _ => new double[model.FactorCount])
        );
        foreach (var (row, rowSums) in Sample.Observations.Zip(sums))
        {
            var (weight, inAlong, inStrength) = (
                chainTape.DerivativeIn(rowSums[index].Independent),
                chainTape.DerivativeIn(rowSums[index].Along),
                chainTape.DerivativeIn(rowSums[index].Strength)
            );
            for (var i = 0; i < members; i++)
            {
                var (error, precision, load) = (regime.ErrorOf(i, row), model.Precision[i], regime.Loading[i]);
                if (double.IsNaN(error))
                {
                    continue;
                }

                var inMean = precision * (weight * error - inAlong * load);
                inIntercept[i] += inMean;
                inLoading[i] += precision * (inAlong * error + 2 * inStrength * load);
                inLogSigma[i] +=
                    precision * (weight * error * error - 2 * load * (inAlong * error + inStrength * load)) - weight;
                for (var f = 0; f < inBeta[i].Length; f++)
                {
                    inBeta[i][f] += inMean * row.Factors[f];
                }
            }
        }

        return intercept[index]
            .Zip(inIntercept)
            .Concat(loading[index].Zip(inLoading))
            .Concat(sigma.Select((slot, i) => (slot, inLogSigma[i] / model.Sigma[i])))
            .Concat(beta[index].SelectMany((slots, i) => slots.Zip(inBeta[i])))
            .Aggregate(result, (sum, term) => sum.DependingOn(term.Item1.Read(point), term.Item2));
    }

    private PanelModel ModelAt(Real[] point) =>
        new(
            Arrays.Of(2, regime => new PanelRegime(
                intercept[regime].Read(point).Values(),
                beta[regime].Read(point).Values(),
                loading[regime].Read(point).Values()
            )),
            sigma.Read(point).Values(),
            factor.Read(point).Factor,
            rho.Read(point).Value,
            Sample.Factors
        );
}
