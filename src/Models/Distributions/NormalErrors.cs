using MathNet.Numerics.Distributions;

namespace RegimeMonitor.Models.Distributions;

/// <summary>Standard normal errors, which are their own normal scores.</summary>
internal sealed class NormalErrors : ErrorDistribution
{
    public static NormalErrors Instance { get; } = new();

    public override bool IsAllowedBy(Errors? kind) => true;

    public override double LogDensity(double error) => Gauss.LogDensity(error);

    public override double LogDensitySlope(double error) => -error;

    public override double Cdf(double error) => Gauss.Cdf(error);

    public override double PartialMean(double limit) => -Gauss.Density(limit);

    public override double Moment(int order) =>
        order switch
        {
            0 or 2 => 1,
            4 => 3,
            _ => 0,
        };

    public override double NormalScore(double error) => error;

    public override double NormalScoreSlope(double error, double score) => 1;

    public override double WithScore(double score) => score;

    public override double Draw(Random random) => Normal.Sample(random, mean: 0, stddev: 1);
}
