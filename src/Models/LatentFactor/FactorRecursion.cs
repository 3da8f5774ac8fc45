namespace RegimeMonitor.Models.LatentFactor;

/// <summary>The likelihood of <see cref="FactorFilter"/>, in numbers that can be differentiated.</summary>
internal sealed class FactorRecursion
{
    private readonly FactorTerms factor;
    private readonly Real[] predicted;
    private readonly Real[] weights;
    private int step;

    public FactorRecursion(FactorTerms factor, int memory)
    {
        (this.factor, predicted, weights) = (factor, new Real[2 << memory], new Real[2 << memory]);
        (predicted[0], predicted[1]) = (factor.Start(0), factor.Start(1));
    }

    public int States => predicted.Length;

    /// <summary>Takes in what one observation says in each state, and gives its log density.</summary>
    public Real Update(ReadOnlySpan<EvidenceTerms> byState)
    {
        var peak = double.NegativeInfinity;
        foreach (var state in byState)
        {
            peak = Math.Max(peak, state.LogDensity.Value);
        }

        Real total = 0;
        for (var state = 0; state < States; state++)
        {
            total += weights[state] = predicted[state] * Real.Exp(byState[state].LogDensity - peak);
        }

        step++;
        Array.Clear(predicted);
        for (var state = 0; state < States; state++)
        {
            var (regime, filtered, shifted) = (state & 1, weights[state] / total, (state << 1) & (States - 1));
            var leaving = filtered * factor.Leave(step, regime, byState[state].ShockMean, byState[state].ShockVariance);
            predicted[shifted | regime] += filtered - leaving;
            predicted[shifted | (1 - regime)] += leaving;
        }

        return peak + Real.Log(total);
    }
}
