using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// Decides whether a latent model keeps to the restrictions of a fit's options. They are the restrictions that
/// <see cref="LatentSlots"/> builds into a search.
/// </summary>
internal static class LatentForm
{
    private const double NuOfNormal = double.PositiveInfinity;

    public static bool IsAllowed(LatentModel model, FitOptions options) =>
        model.Errors.All(errors => errors.IsAllowedBy(options.Errors))
        && HasAllowedFactor(model, options)
        && KeepsZeros(model, options)
        && KeepsTies(model, options);

    /// <summary>
    /// A random walk is filtered with a variance that grows, so neither it nor a stationary factor is a special case of
    /// the other. With one regime the factor has no effect.
    /// </summary>
    private static bool HasAllowedFactor(LatentModel model, FitOptions options) =>
        options.Regimes == 1 || model.Factor.HasUnitRoot == options.UnitRoot;

    /// <summary>Whether the parameters that the options hold at zero are zero.</summary>
    private static bool KeepsZeros(LatentModel model, FitOptions options)
    {
        var hasMean = model.Low.Mean != 0 || model.High.Mean != 0;
        var hasRho = model.Low.Rho != 0 || model.High.Rho != 0;
        var allowsMean = options.Mean != Mean.Zero;
        var allowsRho = options.Endogeneity != Endogeneity.None && options.Regimes > 1;
        return (allowsMean || !hasMean) && (allowsRho || !hasRho);
    }

    /// <summary>Whether the parameters that the options or their spec tie together are equal.</summary>
    private static bool KeepsTies(LatentModel model, FitOptions options)
    {
        var sharesAll = options.Regimes == 1;
        var sharesMean = sharesAll || options.Mean == Mean.Sample;
        var sharesRho = sharesAll || options.Endogeneity == Endogeneity.Constant;
        var low = model.Low;
        var high = model.High;

        var ties = new TieCheck(options.Spec);
        ties.Add("mean", [low.Mean, high.Mean], isShared: sharesMean);
        ties.Add("rho", [low.Rho, high.Rho], isShared: sharesRho);
        ties.Add("scale", [low.Scale, high.Scale], isShared: sharesAll);
        ties.Add("nu", [low.Nu ?? NuOfNormal, high.Nu ?? NuOfNormal], isShared: sharesAll);
        ties.Add("skew", [low.Skew ?? TailSlots.NoSkew, high.Skew ?? TailSlots.NoSkew], isShared: sharesAll);
        ties.Add("beta", model.Beta, isShared: sharesAll);
        return ties.AreKept;
    }
}
