namespace RegimeMonitor.Models;

/// <summary>
/// The exact backward pass of every family. The forward pass keeps only the filter's state before each step, and the
/// backward pass takes each step again from that state.
/// </summary>
internal static class Smoother
{
    /// <summary>An entry is null where the model cannot use the observation, or uses it only as a lag.</summary>
    public static Hindsight?[] Run(RegimeModel model, Observation[] observations)
    {
        var filter = model.CreateFilter();
        var statesBefore = FilterForward(model, filter, observations);
        return SmoothBackward(filter, observations, statesBefore);
    }

    private static double[]?[] FilterForward(RegimeModel model, RegimeFilter filter, Observation[] observations)
    {
        var statesBefore = new double[]?[observations.Length];
        for (var t = 0; t < observations.Length; t++)
        {
            if (model.CanUse(observations[t]))
            {
                statesBefore[t] = filter.IsReady ? filter.Save() : null;
                filter.Update(observations[t]);
            }
        }

        return statesBefore;
    }

    private static Hindsight?[] SmoothBackward(
        RegimeFilter filter,
        Observation[] observations,
        double[]?[] statesBefore
    )
    {
        var smoothed = new Hindsight?[observations.Length];
        double[]? carried = null;
        for (var t = observations.Length - 1; t >= 0; t--)
        {
            if (statesBefore[t] is { } saved)
            {
                filter.Restore(saved);
                filter.Update(observations[t]);
                smoothed[t] = filter.LookBack(ref carried);
            }
        }

        return smoothed;
    }
}
