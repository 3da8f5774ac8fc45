namespace RegimeMonitor.Models;

/// <summary>What a whole series, later returns included, says of one return.</summary>
/// <param name="Probabilities">Of each regime.</param>
/// <param name="Residual">The return's standardised error, averaged over the regimes.</param>
public sealed record Hindsight(double[] Probabilities, double Residual);

/// <summary>The exact backward pass of every family. It keeps only each step's saved state, and takes the step again on the way back.</summary>
internal static class Smoother
{
    /// <summary>None for an observation that the model cannot use, or only conditions on.</summary>
    public static Hindsight?[] Run(RegimeModel model, Observation[] observations)
    {
        var filter = model.CreateFilter();
        var before = new double[]?[observations.Length];
        for (var t = 0; t < observations.Length; t++)
        {
            if (model.CanUse(observations[t]))
            {
                before[t] = filter.IsReady ? filter.Save() : null;
                filter.Update(observations[t]);
            }
        }

        var smoothed = new Hindsight?[observations.Length];
        double[]? carried = null;
        for (var t = observations.Length - 1; t >= 0; t--)
        {
            if (before[t] is { } saved)
            {
                filter.Restore(saved);
                filter.Update(observations[t]);
                smoothed[t] = filter.LookBack(ref carried);
            }
        }

        return smoothed;
    }
}
