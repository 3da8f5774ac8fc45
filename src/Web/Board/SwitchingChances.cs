using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Web.Board;

/// <summary>The chances of moving into and out of high volatility at the next return, or NaN where unknown.</summary>
internal readonly record struct SwitchingChances(double LowToHigh, double HighToLow)
{
    private static readonly SwitchingChances Unknown = new(double.NaN, double.NaN);

    /// <summary>Every regime but the high one counts as calm, and is weighted by its probability.</summary>
    public static SwitchingChances Of(RegimeState? state)
    {
        if (state?.Transition is not { } transition)
        {
            return Unknown;
        }

        var highRegime = state.HighRegime ?? 1;
        if (highRegime == 1 && transition is [[_, var lowToHigh], [var highToLow, _]])
        {
            return new SwitchingChances(lowToHigh, highToLow);
        }

        // The state comes from a topic, so its arrays may not fit each other.
        var regimes = transition.Length;
        var hasHighRegime = highRegime >= 0 && highRegime < regimes;
        if (!hasHighRegime || state.Probabilities?.Length != regimes || !IsSquare(transition))
        {
            return Unknown;
        }

        return Pooled(transition, state.Probabilities, highRegime);
    }

    private static SwitchingChances Pooled(double[][] transition, double[] probabilities, int highRegime)
    {
        var calm = 0.0;
        var calmThenHigh = 0.0;
        for (var from = 0; from < transition.Length; from++)
        {
            if (from != highRegime)
            {
                calm += probabilities[from];
                calmThenHigh += probabilities[from] * transition[from][highRegime];
            }
        }

        return new SwitchingChances(calmThenHigh / calm, 1 - transition[highRegime][highRegime]);
    }

    private static bool IsSquare(double[][] rows) => Array.TrueForAll(rows, row => row.Length == rows.Length);
}
