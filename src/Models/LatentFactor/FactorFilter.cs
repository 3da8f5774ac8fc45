using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.LatentFactor;

/// <summary>What an observation says in one state: its density, its standardised error, and the shock to the factor that it implies.</summary>
internal readonly record struct Evidence(double LogDensity, double Residual, double ShockMean, double ShockVariance)
{
    /// <summary>For a return that is only conditioned on.</summary>
    public static Evidence None => new(0, 0, 0, 1);
}

/// <summary>
/// The filter of Chang, Choi and Park, straight from the closed forms. Its state is the last few regimes: bit k is the
/// regime k returns ago.
/// </summary>
internal abstract class FactorFilter : MixtureFilter
{
    // A state that is all but impossible has lost the precision for a ratio.
    private const double Negligible = 1e-290;

    private readonly Factor factor;
    private readonly FactorTransition?[] transitions = new FactorTransition?[2];
    private readonly Evidence[] evidence;
    private readonly FactorMove[] moves;
    private readonly double[] filtered;

    // P(next state), and E[next factor | next state].
    private readonly double[] predicted;
    private readonly double[] expected;

    private readonly double[] probabilities;
    private readonly double[] transition = new double[4];
    private readonly double[] next = new double[2];
    private double latent;

    /// <param name="factor">The latent factor.</param>
    /// <param name="memory">How many earlier regimes a return depends on.</param>
    protected FactorFilter(Factor factor, int memory)
    {
        this.factor = factor;
        var states = 2 << memory;
        (evidence, moves, filtered, predicted, expected) = (
            new Evidence[states],
            new FactorMove[states],
            new double[states],
            new double[states],
            new double[states]
        );
        probabilities = factor.Start;
        probabilities.CopyTo(predicted, 0);
        var moment = Math.Sqrt(factor.VarianceAt(1)) * Gauss.Density(factor.StandardThreshold);
        (expected[0], expected[1]) = (-moment, moment);
        FinishPrediction();
    }

    public override ReadOnlySpan<double> Probabilities => probabilities;

    public override double? Latent => latent;

    public override double? Threshold => factor.Tau;

    public override ReadOnlySpan<double> Transition => transition;

    public override ReadOnlySpan<double> NextProbabilities => next;

    /// <summary>The probability of each state at the next return.</summary>
    protected ReadOnlySpan<double> Predicted => predicted;

    /// <summary>How many returns it has taken in.</summary>
    protected double Steps { get; private set; }

    public override double[] Save() => [Steps, .. predicted, .. expected];

    internal override Hindsight LookBack(ref double[]? carried)
    {
        var later = carried ?? predicted;
        double Gain(int state, int regime) =>
            After(state, regime) is var to && predicted[to] > 0 ? later[to] / predicted[to] : 0;
        var smoothed = Arrays.Of(filtered.Length, state =>
            filtered[state] * (moves[state].ToLow * Gain(state, 0) + moves[state].ToHigh * Gain(state, 1))
        );
        carried = smoothed = smoothed.Times(1 / smoothed.Sum());
        return new(
            Arrays.Of(2, regime => Math.Min(1, smoothed.Where((_, state) => (state & 1) == regime).Sum())),
            smoothed.Dot(evidence.Map(seen => seen.Residual))
        );
    }

    /// <summary>Writes what the observation says in each state, and then takes it into the model's own memory.</summary>
    protected abstract void Weigh(in Observation observation, Span<Evidence> byState);

    private protected override double Step(in Observation observation)
    {
        var counts = IsReady;
        Weigh(observation, evidence);
        Steps++;
        var logDensity = Condition();
        Predict();
        return counts ? logDensity : 0;
    }

    private protected override void Load(ref SavedNumbers saved)
    {
        Steps = saved.Next();
        saved.Fill(predicted);
        saved.Fill(expected);
        SumByRegime(predicted, next);
    }

    private static void SumByRegime(ReadOnlySpan<double> byState, Span<double> byRegime)
    {
        byRegime.Clear();
        for (var state = 0; state < byState.Length; state++)
        {
            byRegime[state & 1] = Math.Min(1, byRegime[state & 1] + byState[state]);
        }
    }

    private int After(int state, int regime) => ((state << 1) | regime) & (filtered.Length - 1);

    private double Condition()
    {
        // In logs, since every density can underflow.
        var peak = double.NegativeInfinity;
        for (var state = 0; state < filtered.Length; state++)
        {
            peak = Math.Max(peak, filtered[state] = Math.Log(predicted[state]) + evidence[state].LogDensity);
        }

        foreach (ref var weight in filtered.AsSpan())
        {
            weight = Math.Exp(weight - peak);
        }

        var total = filtered.Normalise();
        SumByRegime(filtered, probabilities);
        latent = filtered.Dot(expected);
        return peak + Math.Log(total);
    }

    private void Predict()
    {
        Array.Clear(predicted);
        Array.Clear(expected);
        Array.Clear(transition);
        for (var state = 0; state < filtered.Length; state++)
        {
            var (regime, weight, (_, _, shockMean, shockVariance)) = (state & 1, filtered[state], evidence[state]);
            if (transitions[regime]?.ShockVariance != shockVariance || (factor.HasUnitRoot && state < 2))
            {
                transitions[regime] = factor.TransitionAt(Steps, regime, shockVariance);
            }

            var move = moves[state] = transitions[regime]!.Given(shockMean);
            predicted[After(state, 0)] += weight * move.ToLow;
            predicted[After(state, 1)] += weight * move.ToHigh;
            expected[After(state, 0)] += weight * move.MomentLow;
            expected[After(state, 1)] += weight * move.MomentHigh;
            var share = probabilities[regime] > Negligible ? weight / probabilities[regime] : 1;
            transition[2 * regime] += share * move.ToLow;
            transition[2 * regime + 1] += share * move.ToHigh;
        }

        transition.AsSpan(0, 2).Normalise();
        transition.AsSpan(2, 2).Normalise();
        FinishPrediction();
    }

    /// <summary>Turns E[factor; state] into E[factor | state]. A negligible state is entered at the threshold.</summary>
    private void FinishPrediction()
    {
        for (var state = 0; state < predicted.Length; state++)
        {
            var mean = predicted[state] > Negligible ? expected[state] / predicted[state] : factor.Tau;
            expected[state] = (state & 1) == 0 ? Math.Min(factor.Tau, mean) : Math.Max(factor.Tau, mean);
        }

        predicted.Normalise();
        SumByRegime(predicted, next);
    }
}
