using System.Runtime.Intrinsics;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// The tables behind <see cref="TabulatedFilter"/>, which all filters of one model share. With no lags, no factors and
/// no unit root, all that a return says is a function of that return, and the risk figures are functions of the next
/// regime's probability.
/// </summary>
internal sealed class LatentTables(LatentModel model)
{
    // This keeps the odds finite. It is so small that no return's density can bring the difference into the figures.
    private const double Floor = 1e-280;

    // When a risk table is added, only this many of the earlier ones are kept.
    private const int MostRiskTables = 32;

    // With this unit, the probabilities from 0 to 1 fill exactly ten pieces of a table. A probability of exactly 1
    // would open an eleventh, which lies beyond 1.
    private const double ProbabilityUnit = 1.0 / 31;
    private const double NearlyOne = 1 - 1e-15;

    private static readonly Vector256<double> EvidenceTolerance = Vector256.Create(2e-10, 2e-9, 2e-8, 2e-8);
    private static readonly Vector256<double> RiskTolerance = Vector256.Create(1e-10);

    // The array is replaced and never changed, so filters on other threads can read it without a lock.
    private RiskTable[] riskTables = [];

    /// <summary>
    /// Gives four figures for a return in the low regime: its log density, the log odds that the next regime is high,
    /// and the next factor's mean if that regime is low and if it is high.
    /// </summary>
    public SmoothTable Low { get; } = TabulateEvidence(model, index: 0);

    /// <summary>Gives the same four figures as <see cref="Low"/> for a return in the high regime.</summary>
    public SmoothTable High { get; } = TabulateEvidence(model, index: 1);

    /// <summary>Gives the VaR and CTE of a return that has this probability of being in the high regime.</summary>
    public TailRisk Risk(double high, double level, Tail tail)
    {
        var inCalmScales = RiskTableFor(level, tail).At(Math.Min(high, NearlyOne));
        return new TailRisk(model.Low.Scale * inCalmScales[0], model.Low.Scale * inCalmScales[1]);
    }

    private static SmoothTable TabulateEvidence(LatentModel model, int index)
    {
        var regime = model[index];
        var transition = model.Factor.TransitionAt(step: 1, index, regime.ShockVariance);
        var mode = regime.Mean + regime.Scale * model.Errors[index].Mode;
        return new SmoothTable(
            value => ExactEvidence(model, index, transition, value),
            centre: mode,
            unit: regime.Scale,
            EvidenceTolerance
        );
    }

    private static Vector256<double> ExactEvidence(
        LatentModel model,
        int index,
        FactorTransition transition,
        double value
    )
    {
        // A regime that is all but impossible is entered at the threshold.
        double MeanWithin(double moment, double chance) => chance > Floor ? moment / chance : model.Tau;

        var evidence = model.Weigh(index, unexplained: value - model[index].Mean);
        var move = transition.Given(evidence.ShockMean);
        var logOddsOfHigh = Math.Log((move.ToHigh + Floor) / (move.ToLow + Floor));
        return Vector256.Create(
            evidence.LogDensity,
            logOddsOfHigh,
            MeanWithin(move.MomentLow, move.ToLow),
            MeanWithin(move.MomentHigh, move.ToHigh)
        );
    }

    private SmoothTable RiskTableFor(double level, Tail tail)
    {
        foreach (ref readonly var known in riskTables.AsSpan())
        {
            if (known.Level == level && known.Tail == tail)
            {
                return known.ByProbability;
            }
        }

        return AddRiskTable(level, tail);
    }

    private SmoothTable AddRiskTable(double level, Tail tail)
    {
        var table = new SmoothTable(high => ExactRisk(high, level, tail), centre: 0, ProbabilityUnit, RiskTolerance);
        riskTables = [new RiskTable(level, tail, table), .. riskTables.Take(MostRiskTables)];
        return table;
    }

    /// <summary>Gives the VaR and CTE in units of the calm scale, so that the tolerance suits any unit.</summary>
    private Vector256<double> ExactRisk(double high, double level, Tail tail)
    {
        var next = new Mixture();
        next.Add(1 - high, model.Low.Mean, model.Low.Scale, model.Errors[0]);
        next.Add(high, model.High.Mean, model.High.Scale, model.Errors[1]);
        var (valueAtRisk, cte) = next.Risk(level, tail);
        return Vector256.Create(valueAtRisk, cte, 0, 0) / model.Low.Scale;
    }

    private readonly record struct RiskTable(double Level, Tail Tail, SmoothTable ByProbability);
}
