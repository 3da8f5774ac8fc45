using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Latent;

/// <summary>The online filter, straight from the closed forms. Faster code is tested against it.</summary>
internal sealed class LatentFilter : IRegimeFilter
{
    private readonly LatentModel model;
    private readonly MixtureRisk risk;
    private readonly double[] probabilities = new double[2];
    private readonly double[] transition = new double[4];
    private readonly double[] next = new double[2];

    // E[next factor | next regime].
    private double factorIfLow;
    private double factorIfHigh;
    private double latent;

    public LatentFilter(LatentModel model, double level)
    {
        this.model = model;
        risk = new MixtureRisk(model.Returns, level);
        var a = model.StandardThreshold;
        var moment = Math.Sqrt(model.FactorVariance) * Gauss.Density(a);
        Predict(Gauss.Cdf(a), Gauss.Cdf(-a), -moment, moment);
        next.CopyTo(probabilities, 0);
    }

    public ReadOnlySpan<double> Probabilities => probabilities;

    public double HighProbability => probabilities[1];

    public double? Latent => latent;

    public double? Threshold => model.Tau;

    public ReadOnlySpan<double> Transition => transition;

    public ReadOnlySpan<double> NextProbabilities => next;

    public double NextHighProbability => next[1];

    public double NextVolatility => risk.Volatility(next);

    public double Update(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "A return must be finite.");
        }

        // In logs, since both densities can underflow.
        var logLow = Math.Log(next[0]) + model.Returns[0].LogDensity(value);
        var logHigh = Math.Log(next[1]) + model.Returns[1].LogDensity(value);
        var peak = Math.Max(logLow, logHigh);
        var (low, high) = (Math.Exp(logLow - peak), Math.Exp(logHigh - peak));
        var total = low + high;
        (low, high) = (low / total, high / total);
        (probabilities[0], probabilities[1]) = (low, high);
        latent = low * factorIfLow + high * factorIfHigh;

        var fromLow = MoveFrom(0, value);
        var fromHigh = MoveFrom(1, value);
        Predict(
            low * fromLow.ToLow + high * fromHigh.ToLow,
            low * fromLow.ToHigh + high * fromHigh.ToHigh,
            low * fromLow.MomentLow + high * fromHigh.MomentLow,
            low * fromLow.MomentHigh + high * fromHigh.MomentHigh);
        return peak + Math.Log(total);
    }

    public TailRisk ForecastTailRisk() => risk.Tail(next);

    public double[] Save() => [next[0], next[1], factorIfLow, factorIfHigh];

    public void Restore(ReadOnlySpan<double> saved)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(saved.Length, 4);
        (next[0], next[1], factorIfLow, factorIfHigh) = (saved[0], saved[1], saved[2], saved[3]);
    }

    private FactorMove MoveFrom(int regime, double value)
    {
        var returns = model.Returns[regime];
        var rho = model[regime].Rho;
        var move = model.Transitions[regime].Given(rho == 0 ? 0 : rho * returns.Errors.NormalScore(returns.ErrorOf(value)));
        (transition[2 * regime], transition[2 * regime + 1]) = (move.ToLow, move.ToHigh);
        return move;
    }

    private void Predict(double low, double high, double momentLow, double momentHigh)
    {
        var total = low + high;
        (next[0], next[1]) = (low / total, high / total);

        // A regime that is all but impossible has lost the precision for this ratio, and is entered at the threshold.
        const double Negligible = 1e-290;
        factorIfLow = low > Negligible ? Math.Min(model.Tau, momentLow / low) : model.Tau;
        factorIfHigh = high > Negligible ? Math.Max(model.Tau, momentHigh / high) : model.Tau;
    }
}
