using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// Decides whether a latent model keeps to the restrictions of a fit's options. They are the restrictions that
/// <see cref="LatentSlots"/> builds into a search.
/// </summary>
internal static class LatentForm
{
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
        var ties = new Ties(options.Spec);

        // Tied elements get one slot, which holds the value of whichever of them was asked for first.
        bool Agrees(string name, Func<int, double> valueIn, bool isShared = false, string rest = "")
        {
            isShared |= options.Regimes == 1;
            var low = ties.Of(name, regime: 0, rest, period: 0, () => Slot.Fixed(valueIn(0)), isShared);
            var high = ties.Of(name, regime: 1, rest, period: 0, () => Slot.Fixed(valueIn(1)), isShared);
            return low.ValueAt([]) == valueIn(0) && high.ValueAt([]) == valueIn(1);
        }

        bool BetaAgrees(int factor) => Agrees("beta", regime => model.Beta[regime][factor], rest: $"[{factor}]");

        return Agrees("mean", regime => model[regime].Mean, isShared: options.Mean == Mean.Sample)
            && Agrees("rho", regime => model[regime].Rho, isShared: options.Endogeneity == Endogeneity.Constant)
            && Agrees("scale", regime => model[regime].Scale)
            && Agrees("nu", regime => model[regime].Nu ?? double.PositiveInfinity)
            && Agrees("skew", regime => model[regime].Skew ?? 1)
            && Enumerable.Range(0, model.FactorCount).All(BetaAgrees);
    }
}
