namespace RegimeMonitor.Models.Fitting;

/// <summary>Decides where a fit's search begins.</summary>
internal static class Starts
{
    /// <summary>The previous fit, if any, and then the family's own starts unless the options skip them.</summary>
    /// <param name="previous">An earlier fit of the same shape.</param>
    /// <param name="options">With <see cref="FitOptions.FromPreviousOnly"/>, a previous fit is the only start.</param>
    /// <param name="ownStarts">
    /// Gives the family's own starts. It is called only if they are needed, since finding them can take a fit.
    /// </param>
    public static IEnumerable<T> Choose<T>(T? previous, FitOptions options, Func<IEnumerable<T>> ownStarts)
        where T : class
    {
        if (previous is null)
        {
            return ownStarts();
        }

        return options.FromPreviousOnly ? [previous] : ownStarts().Prepend(previous);
    }
}
