using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Fitting;

/// <summary>
/// The likelihood of a two-regime chain, and its derivatives, when four logarithms are given at each node of a grid:
/// the density in regime 0 and in regime 1, and the chance of then leaving regime 0 and regime 1.
/// </summary>
internal sealed class TwoRegimeForwardBackward(ReturnGrid grid)
{
    private static readonly Vector256<double> Ceiling = Vector256.Create(1, 1, 1 - 1e-14, 1 - 1e-14);

    // For each return: the two densities over the return's own density, and the two chances of leaving.
    private readonly Vector256<double>[] terms = new Vector256<double>[grid.Count];
    private readonly (double Low, double High)[] filtered = new (double, double)[grid.Count];

    public double Forward(Vector256<double>[] logs, double low, double high)
    {
        var sum = 0.0;
        for (var t = 0; t < terms.Length; t++)
        {
            var at = grid.Gather(logs, t);
            var peak = Math.Max(at[0], at[1]);
            var term = Vector256.Min(
                Vector256.Exp(Vector256.Max(at - Vector256.Create(peak, peak, 0, 0), Vector256.Create(-600.0))),
                Ceiling
            );
            var density = low * term[0] + high * term[1];
            sum += peak + Math.Log(density);
            terms[t] = term / Vector256.Create(density, density, 1, 1);
            (low, high) = filtered[t] = (low * terms[t][0], high * terms[t][1]);
            (low, high) = (low * (1 - term[2]) + high * term[3], high * (1 - term[3]) + low * term[2]);
        }

        return sum;
    }

    /// <summary>Writes the derivatives in each node's logarithms, and returns those in the starting probabilities.</summary>
    public (double Low, double High) Backward(Vector256<double>[] derivatives)
    {
        Array.Clear(derivatives);

        // The derivatives of all later log densities in the predicted probabilities.
        double low = 1,
            high = 1;
        for (var t = terms.Length - 1; t >= 0; t--)
        {
            var (term, now) = (terms[t], filtered[t]);
            var fromLow = low * (1 - term[2]) + high * term[2];
            var fromHigh = high * (1 - term[3]) + low * term[3];
            grid.Scatter(
                derivatives,
                t,
                Vector256.Create(
                    now.Low * fromLow,
                    now.High * fromHigh,
                    now.Low * term[2] * (high - low),
                    now.High * term[3] * (low - high)
                )
            );
            (low, high) = (term[0] * fromLow, term[1] * fromHigh);
        }

        return (low, high);
    }
}
