using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Latent;

/// <summary>The models from which a fit of the latent model starts to search.</summary>
internal static class LatentStarts
{
    /// <summary>
    /// Chooses the starts that suit the likelihood's options. A model with a ρ also starts from the fit of the simpler
    /// model that is nested in it, so that it cannot do worse than that.
    /// </summary>
    /// <param name="likelihood">The likelihood that is to be maximised.</param>
    /// <param name="fitNested">Fits the same sample with less endogeneity.</param>
    public static LatentModel[] For(LatentLikelihood likelihood, Func<Endogeneity, LatentModel> fitNested)
    {
        if (likelihood.Options.Regimes == 1)
        {
            return [Typical(likelihood, alpha: 0, standardThreshold: 0)];
        }

        return likelihood.Options.Endogeneity switch
        {
            Endogeneity.None => ForNoRho(likelihood),
            Endogeneity.Constant => ForOneRho(likelihood, fitNested(Endogeneity.None)),
            _ => ForTwoRhos(fitNested(Endogeneity.Constant)),
        };
    }

    /// <summary>
    /// Models in which one regime is rare and brief. A calm sample often has a maximum of each kind. They only show
    /// that the regimes are in doubt, and are no starts of the fit, since a model that is nearly always high
    /// would page for nothing.
    /// </summary>
    public static LatentModel[] Lopsided(LatentLikelihood likelihood)
    {
        var spread = likelihood.Line.Spread;
        LatentModel Brief(double standardThreshold, double lowScale, double highScale)
        {
            var model = Typical(likelihood, alpha: 0.4, standardThreshold);
            var low = model.Low with { Scale = lowScale * spread };
            var high = model.High with { Scale = highScale * spread };
            return model.With(low, high);
        }

        var rarelyCalm = Brief(standardThreshold: -1.1, lowScale: 0.35, highScale: 1.1);
        var rarelyHigh = Brief(standardThreshold: 2, lowScale: 1, highScale: 2);
        return
        [
            WithRho(rarelyCalm, low: -0.7, high: -0.7),
            WithRho(rarelyCalm, low: 0.7, high: 0.7),
            WithRho(rarelyHigh, low: -0.7, high: -0.7),
        ];
    }

    private static LatentModel[] ForNoRho(LatentLikelihood likelihood)
    {
        LatentModel[] apartInScale =
        [
            Typical(likelihood, alpha: 0.999, standardThreshold: 0.5),
            Typical(likelihood, alpha: 0.98, standardThreshold: 0.5),
            Typical(likelihood, alpha: 0.98, standardThreshold: -0.8),
            Typical(likelihood, alpha: 0.7, standardThreshold: 1.3),
        ];
        if (likelihood.Options.Mean != Mean.ByRegime)
        {
            return apartInScale;
        }

        return [.. apartInScale, ApartInMean(likelihood, shift: 0.8), ApartInMean(likelihood, shift: -0.8)];
    }

    /// <summary>Both signs are tried, since ρ is negative for shares but positive for assets such as gold.</summary>
    private static LatentModel[] ForOneRho(LatentLikelihood likelihood, LatentModel exogenous)
    {
        var typical = Typical(likelihood, alpha: 0.99, standardThreshold: 0.5);
        return
        [
            WithRho(exogenous, low: -0.7, high: -0.7),
            WithRho(exogenous, low: 0.7, high: 0.7),
            WithRho(typical, low: -0.95, high: -0.95),
        ];
    }

    private static LatentModel[] ForTwoRhos(LatentModel withOneRho) =>
        [
            withOneRho,
            WithRho(withOneRho, low: -0.7, high: 0.7),
            WithRho(withOneRho, low: 0.7, high: -0.7),
            WithRho(withOneRho, low: -0.7, high: -0.7),
            WithRho(withOneRho, low: 0.7, high: 0.7),
        ];

    /// <summary>Makes a calm and a volatile regime about the sample's regression line, with no endogeneity.</summary>
    private static LatentModel Typical(LatentLikelihood likelihood, double alpha, double standardThreshold)
    {
        var line = likelihood.Line;
        var calm = new LatentRegime(line.Intercept, Scale: 0.75 * line.Spread, Nu: 8, Rho: 0);
        var stormy = new LatentRegime(line.Intercept, Scale: 1.7 * line.Spread, Nu: 6, Rho: 0);

        // A random walk has no stationary spread, so its threshold is measured by how far it wanders in the sample.
        var factor = likelihood.Options.UnitRoot
            ? new Factor(alpha: 1, tau: standardThreshold * alpha * Math.Sqrt(likelihood.Sample.Count) / 2)
            : Factor.Standardised(alpha, standardThreshold);
        return new(calm, stormy, factor, ar: [], beta: [line.Slopes, line.Slopes], likelihood.Sample.Factors);
    }

    /// <summary>Makes regimes of nearly one scale, with means that are moved in opposite directions.</summary>
    /// <param name="likelihood">The likelihood that is to be maximised.</param>
    /// <param name="shift">How far the high regime's mean is moved up, in spreads of the returns.</param>
    private static LatentModel ApartInMean(LatentLikelihood likelihood, double shift)
    {
        var spread = likelihood.Line.Spread;
        var model = Typical(likelihood, alpha: 0.8, standardThreshold: 0.3);
        var low = model.Low with { Mean = model.Low.Mean - shift * spread, Scale = 0.6 * spread };
        var high = model.High with { Mean = model.High.Mean + shift * spread, Scale = 0.7 * spread };
        return model.With(low, high);
    }

    private static LatentModel WithRho(LatentModel model, double low, double high) =>
        model.With(model.Low with { Rho = low }, model.High with { Rho = high });
}
