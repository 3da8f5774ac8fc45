using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Panel;

/// <summary>
/// Decides whether a panel keeps to the restrictions of a fit's options. They are the restrictions that
/// <see cref="PanelLikelihood"/> builds into its search.
/// </summary>
internal static class PanelForm
{
    public static bool IsAllowed(PanelModel model, FitOptions options)
    {
        var hasIntercept = model.Regimes.Any(regime => regime.Intercept.Any(intercept => intercept != 0));
        if (hasIntercept && options.Mean == Mean.Zero)
        {
            return false;
        }

        return HasAllowedLatentFactor(model, options) && KeepsTies(model, options);
    }

    private static bool HasAllowedLatentFactor(PanelModel model, FitOptions options)
    {
        // With one regime the latent factor has no effect.
        if (options.Regimes == 1)
        {
            return true;
        }

        if (model.Rho != 0 && options.Endogeneity == Endogeneity.None)
        {
            return false;
        }

        // A unit root is filtered with a variance that grows, so it is no special case of a stationary factor.
        return model.Factor.HasUnitRoot == options.UnitRoot;
    }

    private static bool KeepsTies(PanelModel model, FitOptions options)
    {
        var sharesAll = options.Regimes == 1;
        var sharesIntercept = sharesAll || options.Mean == Mean.Sample;

        // A panel's spec ties only whole parameters, so a regime's betas can be checked as one row.
        var betas = model.Regimes.Map(regime => regime.Beta.SelectMany(row => row).ToArray());

        var ties = new TieCheck(options.Spec);
        ties.Add("beta", betas, isShared: sharesAll);
        ties.Add("intercept", model.Regimes.Map(regime => regime.Intercept), isShared: sharesIntercept);
        ties.Add("loading", model.Regimes.Map(regime => regime.Loading), isShared: sharesAll);
        return ties.AreKept;
    }
}
