namespace RegimeMonitor.Models.LatentFactor;

/// <summary>The likelihood of <see cref="FactorFilter"/>, in numbers that can be differentiated.</summary>
internal sealed class FactorRecursion
{
    private readonly FactorTerms factor;

    // These hold each state's probability before an observation, and that times the observation's relative density.
    private readonly Real[] predicted;
    private readonly Real[] weights;

    private int step;

    /// <param name="factor">The latent factor.</param>
    /// <param name="memory">How many earlier regimes a return depends on.</param>
    public FactorRecursion(FactorTerms factor, int memory)
    {
        this.factor = factor;
        predicted = new Real[RegimeHistory.Count(memory)];
        weights = new Real[predicted.Length];
        predicted[0] = factor.Start(regime: 0);
        predicted[1] = factor.Start(regime: 1);
    }

    public int States => predicted.Length;

    /// <summary>Takes in what one observation says in each state, and gives the observation's log density.</summary>
    public Real Update(ReadOnlySpan<EvidenceTerms> byState)
    {
        // Every density can underflow, so they are taken relative to the largest.
        var peak = double.NegativeInfinity;
        foreach (var evidence in byState)
        {
            peak = Math.Max(peak, evidence.LogDensity.Value);
        }

        Real total = 0;
        for (var state = 0; state < States; state++)
        {
            weights[state] = predicted[state] * Real.Exp(byState[state].LogDensity - peak);
            total += weights[state];
        }

        step++;
        Predict(byState, total);
        return peak + Real.Log(total);
    }

    /// <summary>Divides each state's probability between staying in its regime and leaving it.</summary>
    private void Predict(ReadOnlySpan<EvidenceTerms> byState, Real totalWeight)
    {
        Array.Clear(predicted);
        for (var state = 0; state < States; state++)
        {
            var regime = RegimeHistory.Present(state);
            var filtered = weights[state] / totalWeight;
            var leaving = filtered * factor.Leave(step, regime, byState[state].ShockMean, byState[state].ShockVariance);
            predicted[RegimeHistory.After(state, regime, States)] += filtered - leaving;
            predicted[RegimeHistory.After(state, 1 - regime, States)] += leaving;
        }
    }
}
