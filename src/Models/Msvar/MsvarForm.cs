using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Msvar;

/// <summary>
/// Decides whether a switching vector autoregression keeps to the restrictions of a fit's options. They are the
/// restrictions that <see cref="MsvarLikelihood"/> builds into its search.
/// </summary>
internal static class MsvarForm
{
    public static bool IsAllowed(MsvarModel model, FitOptions options)
    {
        var hasIntercept = model.Regimes.Any(regime => regime.Intercept.Any(intercept => intercept != 0));
        if (hasIntercept && options.Mean == Mean.Zero)
        {
            return false;
        }

        return KeepsTies(model, options);
    }

    private static bool KeepsTies(MsvarModel model, FitOptions options)
    {
        var ties = new TieCheck(options.Spec);
        ties.Add("intercept", model.Regimes.Map(regime => regime.Intercept), isShared: options.Mean == Mean.Sample);

        // A tie between single entries of a covariance holds in a root that is relative to the sample of that fit. The
        // model does not keep that root, so it gets the benefit of the doubt.
        var canCheckCovariance = !options.Spec.Shared.SelectMany(group => group).Any(IsEntryOfCovariance);
        foreach (var (index, regime) in model.Regimes.Index())
        {
            foreach (var (lag, matrix) in regime.Ar.Index())
            {
                AddMatrix(ties, "ar", index, $"[{lag}]", matrix);
            }

            if (canCheckCovariance)
            {
                AddMatrix(ties, "covariance", index, indices: "", regime.Covariance);
            }
        }

        return ties.AreKept;
    }

    /// <summary>Whether a name is like <c>covariance[0][1][1]</c>, and not that of a whole matrix.</summary>
    private static bool IsEntryOfCovariance(string name) =>
        name.StartsWith("covariance", StringComparison.Ordinal) && name.Contains("][", StringComparison.Ordinal);

    /// <summary>Adds the entries of the matrix <c>name[regime]indices</c>.</summary>
    private static void AddMatrix(TieCheck ties, string name, int regime, string indices, double[][] matrix)
    {
        for (var row = 0; row < matrix.Length; row++)
        {
            for (var column = 0; column < matrix.Length; column++)
            {
                ties.Add(name, regime, $"{indices}[{row}][{column}]", matrix[row][column]);
            }
        }
    }
}
