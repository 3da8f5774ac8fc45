using MathNet.Numerics.Statistics;

namespace RegimeMonitor.Models.Intraday;

/// <summary>
/// Takes the noise out of a day's factors. A slot takes the median of its neighbours, since a median follows the steep
/// ends of a session. It keeps its own factor if that is more than two standard errors away, as at a regular
/// announcement.
/// </summary>
internal static class ProfileSmoothing
{
    // The coefficient of variation of the size of a return with moderately fat tails.
    private const double VariationOfSize = 0.85;

    // A median pools about this many returns, from no more than an hour on each side.
    private const int PooledReturns = 400;

    /// <summary>The smoothed factor of each slot.</summary>
    /// <param name="factors">Each slot's own factor, or 0 where the market is closed.</param>
    /// <param name="counts">How many returns each open slot has.</param>
    public static double[] Smooth(double[] factors, Dictionary<int, int> counts) =>
        Arrays.Of(factors.Length, slot => factors[slot] == 0 ? 0 : SmoothSlot(factors, slot, counts[slot]));

    private static double SmoothSlot(double[] factors, int slot, int count)
    {
        var own = factors[slot];
        var median = Neighbourhood(factors, slot, count).Median();
        var standsOut = Math.Abs(Math.Log(own / median)) > 2 * VariationOfSize / Math.Sqrt(count);
        return standsOut ? own : median;
    }

    /// <summary>The factors of a slot and of equally many open slots on each side of it, across midnight.</summary>
    private static IEnumerable<double> Neighbourhood(double[] factors, int slot, int count)
    {
        double FactorAt(int offset) => factors[(slot + offset + factors.Length) % factors.Length];

        var slotsPerHour = factors.Length / TimeSpan.HoursPerDay;
        var widestReach = Math.Min(PooledReturns / count / 2 + 1, slotsPerHour);
        var reach = 0;
        while (reach < widestReach && FactorAt(reach + 1) > 0 && FactorAt(-reach - 1) > 0)
        {
            reach++;
        }

        return Enumerable.Range(-reach, 2 * reach + 1).Select(FactorAt);
    }
}
