using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.LatentFactor;

/// <summary>
/// The filter of Chang, Choi and Park, straight from the closed forms. Each step conditions the states on an
/// observation, and then predicts the next. A state is the last few regimes, as <see cref="RegimeHistory"/> numbers
/// them.
/// </summary>
internal abstract class FactorFilter : MixtureFilter
{
    // A probability below this has lost too much precision to be divided by.
    private const double Negligible = 1e-290;

    private readonly Factor factor;

    // Setting up a transition is costly, so the latest one from each regime is kept.
    private readonly FactorTransition?[] latestTransitions = new FactorTransition?[2];

    // These describe each state at the latest return: what the return said, the state's probability given that, and
    // where the factor goes from there.
    private readonly Evidence[] evidence;
    private readonly double[] filtered;
    private readonly FactorMove[] moves;

    // These describe each state at the next return: P(state), and E[factor | state].
    private readonly double[] predicted;
    private readonly double[] expected;

    // These are the published figures, which are by regime and not by state.
    private readonly double[] probabilities;
    private readonly double[] transition = new double[4];
    private readonly double[] nextProbabilities = new double[2];
    private double latent;

    /// <param name="factor">The latent factor.</param>
    /// <param name="memory">How many earlier regimes a return depends on.</param>
    protected FactorFilter(Factor factor, int memory)
    {
        this.factor = factor;
        var states = RegimeHistory.Count(memory);
        evidence = new Evidence[states];
        filtered = new double[states];
        moves = new FactorMove[states];
        predicted = new double[states];
        expected = new double[states];
        probabilities = factor.Start;
        PredictFirst();
    }

    public override ReadOnlySpan<double> Probabilities => probabilities;

    public override double? Latent => latent;

    public override double? Threshold => factor.Tau;

    public override ReadOnlySpan<double> Transition => transition;

    public override ReadOnlySpan<double> NextProbabilities => nextProbabilities;

    /// <summary>The probability of each state at the next return.</summary>
    protected ReadOnlySpan<double> Predicted => predicted;

    /// <summary>How many returns the filter has taken in.</summary>
    protected double Steps { get; private set; }

    public override double[] Save() => [Steps, .. predicted, .. expected];

    internal override Hindsight LookBack(ref double[]? carried)
    {
        var inHindsight = carried ?? predicted;

        // The gain is the factor by which later returns changed the probability of the state that follows.
        double Gain(int state, int nextRegime)
        {
            var next = After(state, nextRegime);
            return predicted[next] > 0 ? inHindsight[next] / predicted[next] : 0;
        }

        var weights = Arrays.Of(filtered.Length, state =>
            filtered[state] * (moves[state].ToLow * Gain(state, 0) + moves[state].ToHigh * Gain(state, 1))
        );
        var smoothed = weights.Times(1 / weights.Sum());
        carried = smoothed;

        var byRegime = new double[2];
        SumByRegime(smoothed, byRegime);
        var residuals = evidence.Map(inState => inState.Residual);
        return new Hindsight(byRegime, smoothed.Dot(residuals));
    }

    /// <summary>Writes what the observation says in each state, and then takes it into the model's memory.</summary>
    protected abstract void Weigh(in Observation observation, Span<Evidence> byState);

    private protected override double Step(in Observation observation)
    {
        // A return that only fills the lags does not count in the likelihood.
        var wasReady = IsReady;
        Weigh(observation, evidence);
        Steps++;
        var logDensity = Condition();
        Predict();
        return wasReady ? logDensity : 0;
    }

    private protected override void Load(ref SavedNumbers saved)
    {
        Steps = saved.Next();
        saved.Fill(predicted);
        saved.Fill(expected);
        SumByRegime(predicted, nextProbabilities);
    }

    private static void SumByRegime(ReadOnlySpan<double> byState, Span<double> byRegime)
    {
        byRegime.Clear();
        for (var state = 0; state < byState.Length; state++)
        {
            var regime = RegimeHistory.Present(state);
            byRegime[regime] = Math.Min(1, byRegime[regime] + byState[state]);
        }
    }

    private int After(int state, int regime) => RegimeHistory.After(state, regime, filtered.Length);

    /// <summary>Applies Bayes' rule to the states, and gives the log density of the observation.</summary>
    private double Condition()
    {
        // Every density can underflow, so the weights are taken in logarithms and relative to the largest.
        var peak = double.NegativeInfinity;
        for (var state = 0; state < filtered.Length; state++)
        {
            var logWeight = Math.Log(predicted[state]) + evidence[state].LogDensity;
            filtered[state] = logWeight;
            peak = Math.Max(peak, logWeight);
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

    /// <summary>Predicts the first return's state. The regimes before it count as low.</summary>
    private void PredictFirst()
    {
        probabilities.CopyTo(predicted, 0);
        expected[0] = -factor.StartMomentHigh;
        expected[1] = factor.StartMomentHigh;
        FinishPrediction();
    }

    /// <summary>Passes each state's probability on to the two states that can follow it.</summary>
    private void Predict()
    {
        Array.Clear(predicted);
        Array.Clear(expected);
        Array.Clear(transition);
        for (var state = 0; state < filtered.Length; state++)
        {
            var move = TransitionFrom(state).Given(evidence[state].ShockMean);
            moves[state] = move;

            var weight = filtered[state];
            var thenLow = After(state, regime: 0);
            var thenHigh = After(state, regime: 1);
            predicted[thenLow] += weight * move.ToLow;
            predicted[thenHigh] += weight * move.ToHigh;
            expected[thenLow] += weight * move.MomentLow;
            expected[thenHigh] += weight * move.MomentHigh;

            // A regime's row of the published matrix is the weighted mean of its states' moves.
            var regime = RegimeHistory.Present(state);
            var share = probabilities[regime] > Negligible ? weight / probabilities[regime] : 1;
            transition[2 * regime] += share * move.ToLow;
            transition[2 * regime + 1] += share * move.ToHigh;
        }

        transition.AsSpan(0, 2).Normalise();
        transition.AsSpan(2, 2).Normalise();
        FinishPrediction();
    }

    private FactorTransition TransitionFrom(int state)
    {
        var regime = RegimeHistory.Present(state);
        var shockVariance = evidence[state].ShockVariance;
        var latest = latestTransitions[regime];

        // A unit root's variance grows at every step, so each regime's first state renews its transition.
        var isOutOfDate = factor.HasUnitRoot && state == regime;
        if (latest is null || latest.ShockVariance != shockVariance || isOutOfDate)
        {
            latest = factor.TransitionAt(Steps, regime, shockVariance);
            latestTransitions[regime] = latest;
        }

        return latest;
    }

    /// <summary>Turns each E[factor; state] into E[factor | state], and sums the states by regime.</summary>
    private void FinishPrediction()
    {
        for (var state = 0; state < predicted.Length; state++)
        {
            // A state that is all but impossible is entered at the threshold, and rounding must not cross that.
            var mean = predicted[state] > Negligible ? expected[state] / predicted[state] : factor.Tau;
            var isLow = RegimeHistory.Present(state) == 0;
            expected[state] = isLow ? Math.Min(factor.Tau, mean) : Math.Max(factor.Tau, mean);
        }

        predicted.Normalise();
        SumByRegime(predicted, nextProbabilities);
    }
}
