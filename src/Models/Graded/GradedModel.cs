using System.Runtime.Intrinsics;
using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Moments;
using RegimeMonitor.Models.ThinTrading;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// A return whose scale follows the latent factor w smoothly: y = mean + exp(level + slope·w)·e. The factor is that of
/// the latent model, and volatility counts as high while it is above its threshold.
/// </summary>
internal sealed class GradedModel : RegimeModel
{
    private const double EvidenceTolerance = 1e-8;

    // A τ that was copied with few digits still counts as placed by the share of high volatility.
    private const double ShareTolerance = 1e-4;

    public GradedModel(double mean, double level, double slope, double? nu, double? skew, Factor factor, double rho)
    {
        RequireMean(mean);
        ModelException.Unless(Math.Abs(level) <= 34, "'level' is the log of a scale, and must be from -34 to 34");
        ModelException.Unless(
            Math.Abs(factor.Alpha) <= 0.9999,
            "'alpha' must be from -0.9999 to 0.9999, which bounds the grid"
        );
        ModelException.Unless(Math.Abs(rho) <= 0.99, "'rho' must be from -0.99 to 0.99, which bounds the grid");

        Mean = mean;
        Level = level;
        Slope = slope;
        Nu = nu;
        Skew = skew;
        Factor = factor;
        Rho = rho;
        Errors = ErrorDistribution.Of(nu, skew);

        ModelException.Unless(
            slope >= 0 && LogScaleDeviation <= 5,
            "'slope' must not be negative, "
                + "and may move the log scale by at most 5 in a standard deviation of the factor"
        );
    }

    public double Mean { get; }

    /// <summary>The log scale where the factor is 0.</summary>
    public double Level { get; }

    /// <summary>What one unit of the factor adds to the log scale.</summary>
    public double Slope { get; }

    /// <summary>The degrees of freedom, unless the errors are normal.</summary>
    public double? Nu { get; }

    /// <summary>The skew, if the errors are skew-t.</summary>
    public double? Skew { get; }

    public Factor Factor { get; }

    /// <summary>The correlation between the error's normal score and the factor's next shock.</summary>
    public double Rho { get; }

    public ErrorDistribution Errors { get; }

    /// <summary>How a bar's range shows the factor. Only the graded part of a realized model has this.</summary>
    public RangeLink? Ranges
    {
        get;
        init
        {
            value?.Validate(Deviation);
            field = value;
        }
    }

    public FactorGrid Grid => field ??= new FactorGrid(this);

    /// <summary>A table of an error's log density and its normal score, in the first two lanes.</summary>
    public SmoothTable Evidence =>
        field ??= new SmoothTable(
            error => Vector256.Create(Errors.LogDensity(error), Errors.NormalScore(error), 0, 0),
            centre: Errors.Mode,
            unit: 1,
            Vector256.Create(EvidenceTolerance)
        );

    public GridEvidence GridEvidence => field ??= new GridEvidence(Grid, Evidence);

    /// <summary>The errors' distribution, in the quick form that a forecast uses.</summary>
    public Shape Shape => field ??= new TabulatedShape(Errors);

    /// <summary>The stationary standard deviation of the factor.</summary>
    public double Deviation => Math.Sqrt(Factor.VarianceAt(1));

    /// <summary>The standard deviation of the factor's next shock, once the return is known.</summary>
    public double ShockDeviation => Math.Sqrt((1 - Rho) * (1 + Rho));

    /// <summary>The stationary standard deviation of the log scale.</summary>
    public double LogScaleDeviation => Slope * Deviation;

    public override string Family => GradedFamily.Name;

    /// <summary>Compares the scales one standard deviation of the factor below and above its mean.</summary>
    public override bool HasDistinctRegimes =>
        Differ((Mean: 0, Scale: 1), (Mean: 0, Scale: Math.Exp(2 * LogScaleDeviation)));

    public double ScaleAt(double factor) => Math.Exp(Level + Slope * factor);

    public override RegimeModel Rescale(double factor) =>
        new GradedModel(factor * Mean, Level + Math.Log(factor), Slope, Nu, Skew, Factor, Rho)
        {
            Ranges = Ranges is null ? null : Ranges with { Level = Ranges.Level + Math.Log(factor) },
        };

    public override JsonObject ToJson() => GradedFamily.Write(this);

    /// <summary>The paths that follow if the factor has this value at the next return.</summary>
    public PathDraw PathsFrom(double factor) => (shocks, returns) => DrawPath(factor, shocks, returns);

    internal override bool IsAllowedBy(FitOptions options)
    {
        var hasAllowedMean = options.Mean != Models.Mean.Zero || Mean == 0;
        var hasAllowedRho = options.Endogeneity != Endogeneity.None || Rho == 0;
        var hasAllowedTau = Math.Abs(Gauss.Cdf(-Factor.Tau / Deviation) - options.HighShare) < ShareTolerance;
        return hasAllowedMean && hasAllowedRho && hasAllowedTau && Errors.IsAllowedBy(options.Errors);
    }

    internal override StationaryMoments Moments()
    {
        var orders = Enumerable.Range(1, MomentSystem.Orders);
        var moments = orders.Select(CentralMoment).TakeWhile(double.IsFinite).ToArray();
        var stationary = new StationaryMoments([SeriesMoments.About(Mean, moments)], [], []);
        return stationary.NotingIf(
            moments.Length < MomentSystem.Orders,
            "t errors have moments only of orders below nu"
        );
    }

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var factor = Factor.DrawFirst(random);
        foreach (var observation in given)
        {
            var error = Errors.Draw(random);
            var value = Mean + ScaleAt(factor) * error;
            var drawn = observation with { Return = value, Range = Ranges?.Draw(random, factor, value) };
            yield return new SimulatedReturn(drawn, Factor.RegimeOf(factor), factor);

            var shock = Normal.Sample(random, mean: Rho * Errors.NormalScore(error), ShockDeviation);
            factor = Factor.Alpha * factor + shock;
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) =>
        new ThinTradingFilter(new GradedFilter(this));

    /// <summary>E[e^k]·E[scale^k], since the scale is lognormal and independent of its own return's error.</summary>
    private double CentralMoment(int k) =>
        Errors.Moment(k) * Math.Exp(k * Level + 0.5 * Math.Pow(k * LogScaleDeviation, 2));

    private bool DrawPath(double factor, Shocks shocks, Span<double> returns)
    {
        // The node on the threshold stands for the values on both sides of it, so a coin decides the first regime.
        var wasHigh = factor == Factor.Tau && shocks.Normal() > 0;
        var shockDeviation = ShockDeviation;
        for (var step = 0; step < returns.Length; step++)
        {
            var score = shocks.OfReturn();
            returns[step] = Mean + ScaleAt(factor) * Errors.WithScore(score);
            wasHigh |= factor > Factor.Tau;
            factor = Factor.Alpha * factor + Rho * score + shockDeviation * shocks.Normal();
        }

        return wasHigh;
    }
}
