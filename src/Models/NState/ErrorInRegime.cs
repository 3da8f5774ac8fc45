using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.NState;

/// <summary>
/// The distribution of the next error, given the next regime. It is not normal, because the error helps to choose that
/// regime.
/// </summary>
internal sealed class ErrorInRegime : Shape
{
    private readonly HurdleIntegrals integrals;
    private readonly int regime;
    private readonly double[] before;
    private readonly double chanceOfRegime;

    /// <param name="integrals">The integrals of the hurdles that choose the next regime.</param>
    /// <param name="regime">The next regime.</param>
    /// <param name="before">The probability of each regime at the latest return.</param>
    public ErrorInRegime(HurdleIntegrals integrals, int regime, double[] before)
    {
        this.integrals = integrals;
        this.regime = regime;
        this.before = before;

        chanceOfRegime = JointMoment(power: 0);
        Mean = JointMoment(power: 1) / chanceOfRegime;
        Variance = Math.Max(0, JointMoment(power: 2) / chanceOfRegime - Mean * Mean);
    }

    public override double Mean { get; }

    public override double Variance { get; }

    public override ShapeValues At(double limit)
    {
        var density = Gauss.Density(limit) * GivenRegime(from => integrals.Chance(from, regime, limit));
        var cdf = GivenRegime(from => integrals.PartialMoment(from, regime, power: 0, limit));
        var partialMean = GivenRegime(from => integrals.PartialMoment(from, regime, power: 1, limit));
        return new ShapeValues(density, cdf, partialMean);
    }

    /// <summary>E[e^power; the next regime is this one].</summary>
    private double JointMoment(int power) => AverageOverRegimeBefore(from => integrals.Moments(from, regime)[power]);

    /// <summary>Turns a figure that is joint with the next regime into one that is conditional on it.</summary>
    private double GivenRegime(Func<int, double> jointAfter) => AverageOverRegimeBefore(jointAfter) / chanceOfRegime;

    private double AverageOverRegimeBefore(Func<int, double> valueAfter)
    {
        var sum = 0.0;
        for (var from = 0; from < before.Length; from++)
        {
            if (before[from] != 0)
            {
                sum += before[from] * valueAfter(from);
            }
        }

        return sum;
    }
}
