using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Horizons;

namespace RegimeMonitor.Models.NState;

/// <summary>Draws paths of the next returns, one at a time, from the state that an n-state filter is in.</summary>
internal sealed class NStatePaths
{
    private readonly Period period;
    private readonly int periodIndex;
    private readonly int highRegime;
    private readonly FactorSampler factorSampler;
    private readonly Real[] chances;

    // Whether a return depends on more of the past than the regime before it.
    private readonly bool hasMemory;

    // A copy of the filter's recursion takes in a path's returns, and is then rewound to the saved state.
    private readonly NStateRecursion ahead;
    private readonly double[] saved;

    public NStatePaths(NStateModel model, NStateRecursion recursion, FactorRisk factors, int highRegime)
    {
        this.highRegime = highRegime;
        period = recursion.Period;
        periodIndex = recursion.PeriodIndex;
        factorSampler = factors.Sampler();
        chances = new Real[model.RegimeCount];
        hasMemory = model.Lags > 0 || model.FactorCount > 0 || period.Feedback is not null;
        ahead = model.NewRecursion();
        saved = [.. recursion.Saved];
        Rewind();
    }

    /// <summary>Names the paths after a regime, if they are the same whenever it occurs in this period.</summary>
    public int? KeyOf(int regime) => hasMemory ? null : periodIndex * period.Regimes + regime;

    /// <summary>The paths that follow if the latest return was in this regime.</summary>
    public PathDraw After(int regime) => (shocks, returns) => Draw(regime, shocks, returns);

    private bool Draw(int regime, Shocks shocks, Span<double> returns)
    {
        var wasHigh = false;
        for (var step = 0; step < returns.Length; step++)
        {
            var error = shocks.OfReturn();
            var factors = factorSampler.Draw(shocks);
            period.Hurdles.Chances(regime, error, ahead.Shifts, chances);
            regime = MarkovChain.Draw(shocks.Random, chances.Values());
            wasHigh |= regime == highRegime;

            returns[step] = ahead.Means(factors)[regime].Value + period.Scale[regime].Value * error;
            if (hasMemory)
            {
                // The return is dated at the period's start, so that the path meets no break.
                ahead.Update(new Observation(period.From, returns[step]) { Factors = factors });
            }
        }

        if (hasMemory)
        {
            Rewind();
        }

        return wasHigh;
    }

    private void Rewind()
    {
        var numbers = new SavedNumbers(saved);
        ahead.Load(ref numbers);
    }
}
