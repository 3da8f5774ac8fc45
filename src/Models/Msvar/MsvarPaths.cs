using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Horizons;

namespace RegimeMonitor.Models.Msvar;

/// <summary>Draws paths of the portfolio's next returns, one at a time, from a recursion's state.</summary>
internal sealed class MsvarPaths(MsvarRecursion recursion, int highRegime)
{
    private readonly double[][] transition = recursion.Transition.Values();

    // For each regime, the unit vector along which the series' shocks move the portfolio.
    private readonly double[][] directions = recursion.Regimes.Map(regime => DirectionIn(regime, recursion.Weights));

    // These belong to the path that is being drawn.
    private readonly double[] recent = new double[recursion.Recent.Length];
    private readonly double[] seriesShocks = new double[recursion.Weights.Length];
    private readonly double[] values = new double[recursion.Weights.Length];

    /// <summary>The paths that follow if the next return is in this regime.</summary>
    public PathDraw From(int regime) => (shocks, returns) => Draw(regime, shocks, returns);

    private static double[] DirectionIn(Equations regime, double[] weights)
    {
        var length = regime.DeviationOf(weights);
        return regime.ExposuresOf(weights).Map(exposure => exposure / length);
    }

    private bool Draw(int regime, Shocks shocks, Span<double> returns)
    {
        recursion.Recent.CopyTo(recent, 0);
        var wasHigh = false;
        for (var step = 0; step < returns.Length; step++)
        {
            DrawSeriesShocks(shocks, directions[regime]);
            for (var series = 0; series < values.Length; series++)
            {
                values[series] = recursion.Regimes[regime].ValueOf(series, recent, seriesShocks);
            }

            returns[step] = recursion.Weights.Dot(values);
            recent.PushFront(values);
            wasHigh |= regime == highRegime;
            regime = MarkovChain.Draw(shocks.Random, transition[regime]);
        }

        return wasHigh;
    }

    /// <summary>
    /// The portfolio's own shock must be the one that drifts a path towards a tail. So it replaces the part of the
    /// independent draws that lies along the portfolio's direction.
    /// </summary>
    private void DrawSeriesShocks(Shocks shocks, double[] direction)
    {
        for (var series = 0; series < seriesShocks.Length; series++)
        {
            seriesShocks[series] = shocks.Normal();
        }

        var correction = shocks.OfReturn() - direction.Dot(seriesShocks);
        for (var series = 0; series < seriesShocks.Length; series++)
        {
            seriesShocks[series] += correction * direction[series];
        }
    }
}
