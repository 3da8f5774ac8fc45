namespace RegimeMonitor.Models.Inference;

/// <summary>Decides which of a family's models a comparison fits, and which pairs of them it tests.</summary>
internal static class NestedModels
{
    /// <summary>The complete options of each model to fit, from the simplest.</summary>
    public static List<FitOptions> Within(FitOptions options)
    {
        var offered = ModelFamilies.Named(options.Family).Abilities;
        var complete = options.Complete();
        var variants = new List<FitOptions>();
        foreach (var errors in ErrorsToTry(options, offered))
        {
            var variant = complete with { Errors = errors };
            if (NestsSingleRegime(options, offered))
            {
                variants.Add(variant with { Regimes = 1, Endogeneity = Endogeneity.None, Spec = ModelSpec.None });
            }

            foreach (var endogeneity in EndogeneitiesToTry(options, offered))
            {
                variants.Add(variant with { Endogeneity = endogeneity });
            }
        }

        return variants;
    }

    /// <summary>How the second model extends the first, or null if the two are not a pair to test.</summary>
    public static Extension? Between(Candidate simpler, Candidate richer)
    {
        var from = simpler.Fit.Options;
        var to = richer.Fit.Options;
        var regimes = Math.Sign(to.Regimes - from.Regimes);
        var errors = to.Errors - from.Errors;
        var endogeneity = to.Endogeneity - from.Endogeneity;

        // The errors are tested only once: in the model with several regimes and a constant ρ.
        var testsErrors = to is { Regimes: > 1, Endogeneity: Endogeneity.Constant };
        return (regimes, errors, endogeneity) switch
        {
            (1, 0, 0) => Extension.Regimes,
            (0, 1, 0) when testsErrors => Extension.Errors,
            (0, 0, 1) => Extension.Endogeneity,
            _ => null,
        };
    }

    /// <summary>
    /// The errors that were asked for, or else all on offer. The skewed t is among those only where it is the default.
    /// </summary>
    private static IEnumerable<Errors> ErrorsToTry(FitOptions options, Abilities offered)
    {
        if (options.Errors is { } given)
        {
            return [given];
        }

        var isSkewedByDefault = offered.Errors[0] == Errors.SkewT;
        return offered.Errors.Where(errors => errors != Errors.SkewT || isSkewedByDefault).Order();
    }

    /// <summary>The kinds of endogeneity on offer, up to the one that was asked for.</summary>
    private static IEnumerable<Endogeneity> EndogeneitiesToTry(FitOptions options, Abilities offered)
    {
        var richest = options.Endogeneity ?? Endogeneity.ByRegime;
        return offered.Endogeneity.Where(endogeneity => endogeneity <= richest).Order();
    }

    /// <summary>
    /// Whether the model of one regime is a special case of the others. That model drops the spec. It can do without
    /// the restrictions, which concern several regimes, but without the breaks or covariates it would not be nested.
    /// </summary>
    private static bool NestsSingleRegime(FitOptions options, Abilities offered)
    {
        var canDropSpec = options.Spec.Covariates is [] && options.Spec.Breaks is [];
        return offered.Regimes.Min == 1 && options.Regimes > 1 && canDropSpec;
    }
}
