using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// With no lags and no factors, all that a return says is a function of that return, and the risk figures are functions of
/// the next regime's probability. The filters of one model share these tables of them.
/// </summary>
internal sealed class LatentTables
{
    // Keeps the odds finite. It is far below anything that a return's density could make up for in the plain filter's figures.
    private const double Floor = 1e-280;

    private const int MostRiskTables = 32;

    private readonly LatentModel model;
    private (double Level, Tail Tail, SmoothTable Table)[] risks = [];

    public LatentTables(LatentModel model) => (this.model, Low, High) = (model, Tabulate(model, 0), Tabulate(model, 1));

    /// <summary>By return: its log density in this regime, the log odds of high volatility next, and the next factor's mean in either regime.</summary>
    public SmoothTable Low { get; }

    /// <inheritdoc cref="Low"/>
    public SmoothTable High { get; }

    public TailRisk Risk(double high, double level, Tail tail)
    {
        // A probability of exactly 1 would open a piece beyond it.
        var figures = RiskTable(level, tail).At(Math.Min(high, 1 - 1e-15));
        return new(model.Low.Scale * figures[0], model.Low.Scale * figures[1]);
    }

    private static SmoothTable Tabulate(LatentModel model, int index)
    {
        var (regime, errors, tau) = (model[index], model.Errors[index], model.Tau);
        var transition = model.Factor.TransitionAt(1, index, regime.ShockVariance);
        Vector256<double> Exact(double value)
        {
            var error = (value - regime.Mean) / regime.Scale;
            var move = transition.Given(regime.Rho == 0 ? 0 : regime.Rho * errors.NormalScore(error));
            double MeanWithin(double moment, double chance) => chance > Floor ? moment / chance : tau;
            return Vector256.Create(
                errors.LogDensity(error) - Math.Log(regime.Scale),
                Math.Log((move.ToHigh + Floor) / (move.ToLow + Floor)),
                MeanWithin(move.MomentLow, move.ToLow),
                MeanWithin(move.MomentHigh, move.ToHigh)
            );
        }

        return new(
            Exact,
            regime.Mean + regime.Scale * errors.Mode,
            regime.Scale,
            Vector256.Create(2e-10, 2e-9, 2e-8, 2e-8)
        );
    }

    private SmoothTable RiskTable(double level, Tail tail)
    {
        foreach (ref readonly var known in risks.AsSpan())
        {
            if (known.Level == level && known.Tail == tail)
            {
                return known.Table;
            }
        }

        return AddRiskTable(level, tail);
    }

    private SmoothTable AddRiskTable(double level, Tail tail)
    {
        var table = new SmoothTable(high => Solve(high, level, tail), 0, 1.0 / 31, Vector256.Create(1e-10));
        risks = [(level, tail, table), .. risks.Take(MostRiskTables)];
        return table;
    }

    /// <summary>In units of the calm scale, so that the tolerance suits any unit.</summary>
    private Vector256<double> Solve(double high, double level, Tail tail)
    {
        var next = new Mixture();
        next.Add(1 - high, model.Low.Mean, model.Low.Scale, model.Errors[0]);
        next.Add(high, model.High.Mean, model.High.Scale, model.Errors[1]);
        var (valueAtRisk, cte) = next.Risk(level, tail);
        return Vector256.Create(valueAtRisk, cte, 0, 0) / model.Low.Scale;
    }
}
