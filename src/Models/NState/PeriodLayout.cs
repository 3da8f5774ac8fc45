using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.NState;

/// <summary>
/// Lays one period's parameters out for a search. A parameter gets a new coordinate unless the options fix it, or
/// <paramref name="ties"/> finds that it shares one with another regime or an earlier period.
/// </summary>
/// <param name="likelihood">Has the search's space, the options and the least-squares fit that sets the units.</param>
/// <param name="ties">Is the same for all periods.</param>
/// <param name="breaksPassed">How many of the spec's breaks have passed when the period begins.</param>
internal sealed class PeriodLayout(NStateLikelihood likelihood, Ties ties, int breaksPassed)
{
    // Nearer to 1 the likelihood of a short sample has spikes, and the integrals need many more nodes.
    private const double LargestRho = 0.99;

    // Φ(5) is all but 1. Covariates with a mean far from 0 can offset a much larger γ.
    private const double LargestGamma = 5;
    private const double LargestGammaWithCovariates = 30;

    private readonly SearchSpace space = likelihood.Space;
    private readonly FitOptions options = likelihood.Options;
    private readonly Sample sample = likelihood.Sample;
    private readonly Regression line = likelihood.Line;

    private int Regimes => options.Regimes;

    private int HurdleCount => Regimes - 1;

    private int FactorCount => sample.Factors.Mean.Length;

    /// <summary>The coordinates are added in the order in which the parameters stand here.</summary>
    public PeriodSlots Slots(DateTime from, string[] changes) =>
        new()
        {
            From = from,
            Changes = changes,
            Scale = ScaleSlots(),
            Ar = Arrays.Of(Regimes, options.Lags, ArSlot),
            Beta = Arrays.Of(Regimes, FactorCount, BetaSlot),
            Mean = MeanSlots(),
            Theta = likelihood.HasFeedback ? [PremiumSlot(), SurpriseSlot()] : null,
            Delta = Arrays.Of(HurdleCount, FactorCount, DeltaSlot),
            Gamma = Arrays.Of(Regimes, HurdleCount, GammaSlot),
            Rho = Arrays.Of(HurdleCount, RhoSlot),
        };

    /// <summary>
    /// The hurdles come in an order, so the regimes cannot be sorted after a fit. The search keeps them in order of
    /// scale instead, unless the spec tells them apart.
    /// </summary>
    private Slot[] ScaleSlots()
    {
        var slots = new Slot[Regimes];
        for (var regime = 0; regime < Regimes; regime++)
        {
            var isOrdered = regime > 0 && !options.Spec.FixesOrder;
            Slot NewSlot() => isOrdered ? space.ScaleAbove(slots[regime - 1]) : space.Scale(line.Spread);
            slots[regime] = Element("scale", regime, NewSlot);
        }

        return slots;
    }

    /// <summary>Regimes that share their scale are kept in order of mean.</summary>
    private Slot[] MeanSlots()
    {
        if (likelihood.HasSampleMean || options.Mean == Mean.Zero)
        {
            return Arrays.Of(Regimes, _ => Slot.Fixed(line.Intercept));
        }

        var slots = new Slot[Regimes];
        for (var regime = 0; regime < Regimes; regime++)
        {
            var isOrdered = regime > 0 && !options.Spec.FixesOrder && options.Spec.Shares("scale");
            Slot NewSlot() =>
                isOrdered
                    ? space.LocationAbove(slots[regime - 1], line.Spread)
                    : space.Location(line.Intercept, line.Spread);
            slots[regime] = Element("mean", regime, NewSlot, isShared: options.Mean == Mean.Sample);
        }

        return slots;
    }

    private Slot ArSlot(int regime, int lag) =>
        Cell("ar", regime, lag, () => space.Location(line.Slopes[lag], unit: 1, reach: 3, uncertainty: 1));

    private Slot BetaSlot(int regime, int factor)
    {
        if (likelihood.IsCovariate(factor))
        {
            return Slot.Fixed(0);
        }

        var unit = line.Spread / sample.FactorDeviation(factor);
        return Cell("beta", regime, factor, () => space.Location(likelihood.RegressionBeta[factor], unit));
    }

    private Slot PremiumSlot() => ThetaSlot(index: 0, uncertainty: 1);

    /// <summary>With one regime the variance is never a surprise.</summary>
    private Slot SurpriseSlot() => Regimes == 1 ? Slot.Fixed(0) : ThetaSlot(index: 1, uncertainty: 5);

    private Slot ThetaSlot(int index, double uncertainty) =>
        Element("theta", index, () => space.Location(centre: 0, unit: 1 / line.Spread, reach: 30, uncertainty));

    private Slot DeltaSlot(int hurdle, int factor)
    {
        if (!likelihood.IsCovariate(factor))
        {
            return Slot.Fixed(0);
        }

        var unit = 1 / sample.FactorDeviation(factor);
        return Cell("delta", hurdle, factor, () => space.Location(centre: 0, unit, reach: 10, uncertainty: 5));
    }

    private Slot GammaSlot(int from, int hurdle)
    {
        if (likelihood.Moves.FixedGamma(from, hurdle) is double gamma)
        {
            return Slot.Fixed(gamma);
        }

        var reach = options.Spec.Covariates.Count > 0 ? LargestGammaWithCovariates : LargestGamma;
        return Cell("gamma", from, hurdle, () => space.Location(centre: 0, unit: 1, reach, uncertainty: 6));
    }

    /// <summary>
    /// A ρ that is fixed still goes through the ties, so that a spec may name it. The exogenous fit of a spec that
    /// breaks ρ is that spec's null hypothesis.
    /// </summary>
    private Slot RhoSlot(int hurdle)
    {
        var isFixed = options.Endogeneity == Endogeneity.None;
        Slot NewSlot() => isFixed ? Slot.Fixed(0) : space.Correlation(-LargestRho, LargestRho, uncertainty: 6);
        return Element("rho", hurdle, NewSlot);
    }

    /// <summary>The slot of <c>name[index]</c>, which is a new one unless that element is tied to another.</summary>
    private Slot Element(string name, int index, Func<Slot> newSlot, bool isShared = false) =>
        ties.Of(name, index, rest: "", breaksPassed, newSlot, isShared);

    /// <summary>The slot of <c>name[row][column]</c>, which is a new one unless that cell is tied to another.</summary>
    private Slot Cell(string name, int row, int column, Func<Slot> newSlot) =>
        ties.Of(name, row, $"[{column}]", breaksPassed, newSlot);
}
