using System.Runtime.Intrinsics;
using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Graded;

/// <summary>The latent factor of the papers, with a scale that follows it: y = mean + exp(level + slope·w)·e.</summary>
internal sealed class GradedModel : RegimeModel
{
    public GradedModel(double mean, double level, double slope, double? nu, double? skew, Factor factor, double rho)
    {
        RequireMean(mean);
        ModelException.Unless(Math.Abs(level) <= 34, "'level' is the log of a scale, and must be from -34 to 34");
        ModelException.Unless(
            Math.Abs(factor.Alpha) <= 0.9999,
            "'alpha' must be from -0.9999 to 0.9999, which bounds the grid"
        );
        ModelException.Unless(Math.Abs(rho) <= 0.99, "'rho' must be from -0.99 to 0.99, which bounds the grid");
        (Mean, Level, Slope, Nu, Skew, Factor, Rho, Errors) = (
            mean,
            level,
            slope,
            nu,
            skew,
            factor,
            rho,
            ErrorDistribution.Of(nu, skew)
        );
        ModelException.Unless(
            slope >= 0 && LogScaleDeviation <= 5,
            "'slope' must not be negative, and may move the log scale by at most 5 in a standard deviation of the factor"
        );
    }

    public double Mean { get; }

    public double Level { get; }

    public double Slope { get; }

    public double? Nu { get; }

    public double? Skew { get; }

    public Factor Factor { get; }

    public double Rho { get; }

    public ErrorDistribution Errors { get; }

    public FactorGrid Grid => field ??= new(this);

    /// <summary>By error: its log density and its normal score.</summary>
    public SmoothTable Evidence =>
        field ??= new(
            error => Vector256.Create(Errors.LogDensity(error), Errors.NormalScore(error), 0, 0),
            Errors.Mode,
            1,
            Vector256.Create(1e-8)
        );

    public GridEvidence GridEvidence => field ??= new(Grid, Evidence);

    public Shape Shape => field ??= new TabulatedShape(Errors);

    /// <summary>The stationary standard deviation of the factor.</summary>
    public double Deviation => Math.Sqrt(Factor.VarianceAt(1));

    /// <summary>That of the factor's next shock, once the return is known.</summary>
    public double ShockDeviation => Math.Sqrt((1 - Rho) * (1 + Rho));

    public double LogScaleDeviation => Slope * Deviation;

    public override string Family => GradedFamily.Name;

    /// <summary>The scale differs by a tenth between one standard deviation below and above.</summary>
    public override bool HasDistinctRegimes => Differ((0, 1), (0, Math.Exp(2 * LogScaleDeviation)));

    public double ScaleAt(double factor) => Math.Exp(Level + Slope * factor);

    public override RegimeModel Rescale(double factor) =>
        new GradedModel(factor * Mean, Level + Math.Log(factor), Slope, Nu, Skew, Factor, Rho);

    public override JsonObject ToJson() => GradedFamily.Write(this);

    /// <summary>The scale is lognormal, and independent of its own return's error.</summary>
    internal override StationaryMoments Moments()
    {
        var moments = Enumerable
            .Range(1, MomentSystem.Orders)
            .Select(k => Errors.Moment(k) * Math.Exp(k * Level + 0.5 * Math.Pow(k * LogScaleDeviation, 2)))
            .TakeWhile(double.IsFinite)
            .ToArray();
        return new StationaryMoments([SeriesMoments.About(Mean, moments)], [], []).NotingIf(
            moments.Length < MomentSystem.Orders,
            "t errors have moments only of orders below nu"
        );
    }

    /// <summary>A path that starts on the threshold is as likely to be on either side.</summary>
    public PathDraw PathsFrom(double first) =>
        (shocks, returns) =>
        {
            var (factor, wasHigh, residual) = (first, first == Factor.Tau && shocks.Normal() > 0, ShockDeviation);
            for (var step = 0; step < returns.Length; step++)
            {
                var score = shocks.OfReturn();
                returns[step] = Mean + ScaleAt(factor) * Errors.WithScore(score);
                wasHigh |= factor > Factor.Tau;
                factor = Factor.Alpha * factor + Rho * score + residual * shocks.Normal();
            }

            return wasHigh;
        };

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var factor = Factor.DrawFirst(random);
        foreach (var observation in given)
        {
            var error = Errors.Draw(random);
            yield return new SimulatedReturn(
                observation with
                {
                    Return = Mean + ScaleAt(factor) * error,
                },
                Factor.RegimeOf(factor),
                factor
            );
            factor = Factor.Alpha * factor + Normal.Sample(random, Rho * Errors.NormalScore(error), ShockDeviation);
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) => new GradedFilter(this);
}
