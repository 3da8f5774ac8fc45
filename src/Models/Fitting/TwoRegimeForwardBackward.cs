using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Fitting;

/// <summary>
/// The log-likelihood of a two-regime chain, and its derivatives, from four logarithms at each node of a grid. They
/// share one vector: the return's density in the low and in the high regime, and the chance of then leaving each.
/// </summary>
internal sealed class TwoRegimeForwardBackward(ReturnGrid grid)
{
    // Where each of the four lies in a vector.
    private const int LowDensity = 0;
    private const int HighDensity = 1;
    private const int LeaveLow = 2;
    private const int LeaveHigh = 3;

    // A floor under the logarithms, so that no term underflows to zero.
    private const double LowestLog = -600;

    // Interpolation can carry a chance of leaving past 1. This keeps the chance of staying positive.
    private const double HighestChance = 1 - 1e-14;

    private static readonly Vector256<double> Ceiling = Vector256.Create(1, 1, HighestChance, HighestChance);

    // What the forward pass leaves for the backward pass. For each return, the terms are the two densities divided by
    // the return's own density, and the two chances of leaving. The filtered probabilities include that return.
    private readonly Vector256<double>[] terms = new Vector256<double>[grid.Count];
    private readonly (double Low, double High)[] filtered = new (double, double)[grid.Count];

    /// <summary>Runs Hamilton's filter over the returns, and gives the log-likelihood.</summary>
    /// <param name="logs">The four logarithms at each node.</param>
    /// <param name="low">The probability that the first return is in the low regime.</param>
    /// <param name="high">The probability that the first return is in the high regime.</param>
    public double Forward(Vector256<double>[] logs, double low, double high)
    {
        var logLikelihood = 0.0;
        for (var t = 0; t < terms.Length; t++)
        {
            // Both densities are divided by the larger of them, so that they cannot underflow together.
            var logTerm = grid.Gather(logs, t);
            var peak = Math.Max(logTerm[LowDensity], logTerm[HighDensity]);
            var belowPeak = logTerm - Vector256.Create(peak, peak, 0, 0);
            var floored = Vector256.Max(belowPeak, Vector256.Create(LowestLog));
            var term = Vector256.Min(Vector256.Exp(floored), Ceiling);

            var density = low * term[LowDensity] + high * term[HighDensity];
            logLikelihood += peak + Math.Log(density);

            // Bayes' rule gives the probabilities after this return.
            var relative = term / Vector256.Create(density, density, 1, 1);
            var filteredLow = low * relative[LowDensity];
            var filteredHigh = high * relative[HighDensity];
            terms[t] = relative;
            filtered[t] = (filteredLow, filteredHigh);

            // The transitions carry them to the next return.
            low = filteredLow * (1 - term[LeaveLow]) + filteredHigh * term[LeaveHigh];
            high = filteredHigh * (1 - term[LeaveHigh]) + filteredLow * term[LeaveLow];
        }

        return logLikelihood;
    }

    /// <summary>Differentiates the log-likelihood that <see cref="Forward"/> last gave.</summary>
    /// <param name="derivatives">Receives the derivatives in the four logarithms at each node.</param>
    /// <returns>The derivatives in the two starting probabilities.</returns>
    public (double Low, double High) Backward(Vector256<double>[] derivatives)
    {
        Array.Clear(derivatives);

        // The derivatives of all later log densities in the probabilities that were predicted for the next return.
        var inNextLow = 1.0;
        var inNextHigh = 1.0;
        for (var t = terms.Length - 1; t >= 0; t--)
        {
            var term = terms[t];
            var (filteredLow, filteredHigh) = filtered[t];
            var inFilteredLow = inNextLow * (1 - term[LeaveLow]) + inNextHigh * term[LeaveLow];
            var inFilteredHigh = inNextHigh * (1 - term[LeaveHigh]) + inNextLow * term[LeaveHigh];

            var inLogs = Vector256.Create(
                filteredLow * inFilteredLow,
                filteredHigh * inFilteredHigh,
                filteredLow * term[LeaveLow] * (inNextHigh - inNextLow),
                filteredHigh * term[LeaveHigh] * (inNextLow - inNextHigh)
            );
            grid.Scatter(derivatives, t, inLogs);

            inNextLow = term[LowDensity] * inFilteredLow;
            inNextHigh = term[HighDensity] * inFilteredHigh;
        }

        return (inNextLow, inNextHigh);
    }
}
