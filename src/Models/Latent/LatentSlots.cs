using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// Where a search keeps the latent model's parameters. A parameter that the options hold has a fixed slot, and regimes
/// that share one have the same slot.
/// </summary>
internal sealed class LatentSlots
{
    private const double LargestRho = 0.9999;

    private readonly SearchSpace space;
    private readonly FitOptions options;
    private readonly Regression line;
    private readonly Ties ties;

    // Each array is by regime, except that the autoregressive coefficients are by lag.
    private readonly Slot[] scale;
    private readonly FactorSlots factor;
    private readonly Slot[]? nu;
    private readonly Slot[]? skew;
    private readonly Slot[] rho;
    private readonly Slot[] ar;
    private readonly Slot[][] beta;
    private readonly Slot[] mean;

    /// <summary>Adds a coordinate to the space for each free parameter.</summary>
    /// <exception cref="ModelException">The spec names a parameter that is not estimated.</exception>
    public LatentSlots(SearchSpace space, Sample sample, FitOptions options, Regression line)
    {
        this.space = space;
        this.options = options;
        this.line = line;
        ties = new Ties(options.Spec);
        HasSampleMean = options is { Mean: Mean.Sample, Lags: 0 } && sample.Factors.Mean is [];

        scale = ByRegime("scale", AddScale);
        factor = new FactorSlots(space, options, sample.Count);
        nu = options.Errors == Errors.Normal ? null : ByRegime("nu", _ => space.DegreesOfFreedom());
        skew = options.Errors == Errors.SkewT ? ByRegime("skew", _ => space.Skew()) : null;
        rho = AddRhos();
        ar = Arrays.Of(options.Lags, _ => space.Location(centre: 0, unit: 1, reach: 3, uncertainty: 1));
        beta = AddBetas(sample);
        mean = AddMeans();
        ties.RefuseUnknownNames();
    }

    /// <summary>Whether the mean is the sample's. With lags or factors the search has to estimate it.</summary>
    public bool HasSampleMean { get; }

    /// <summary>How many earlier regimes a return depends on. They matter only if the means or betas switch.</summary>
    public int Memory
    {
        get
        {
            var hasOneMean = mean[0] == mean[1] || options.Mean == Mean.Zero;
            return hasOneMean && beta[0].SequenceEqual(beta[1]) ? 0 : options.Lags;
        }
    }

    public RegimeTerms[] ReadRegimes(Real[] point) => [ReadRegime(point, regime: 0), ReadRegime(point, regime: 1)];

    public FactorTerms ReadFactor(Real[] point) => factor.Read(point);

    public Real[] ReadAr(Real[] point) => ar.Read(point);

    /// <summary>Moves a point as near to a model as the options allow.</summary>
    public void Write(double[] point, LatentModel model)
    {
        var low = model.Low;
        var high = model.High;
        scale.Write(point, low.Scale, high.Scale);
        factor.Write(point, model.Factor);
        nu?.Write(point, low.Nu ?? TailSlots.NearlyNormalDegrees, high.Nu ?? TailSlots.NearlyNormalDegrees);
        skew?.Write(point, low.Skew ?? TailSlots.NoSkew, high.Skew ?? TailSlots.NoSkew);
        rho.Write(point, low.Rho, high.Rho);
        ar.Write(point, model.Ar);
        beta.Write(point, model.Beta);
        mean.Write(point, low.Mean, high.Mean);
    }

    private RegimeTerms ReadRegime(Real[] point, int regime) =>
        new(
            mean[regime].Read(point),
            beta[regime].Read(point),
            scale[regime].Read(point),
            new ErrorTerms(nu?[regime].Read(point), skew?[regime].Read(point)),
            rho[regime].Read(point)
        );

    /// <summary>Gives a parameter's slot in each regime, which is one and the same if the regimes share it.</summary>
    /// <param name="name">The parameter's name in a spec.</param>
    /// <param name="add">Makes a slot. For the high regime it is given the low one's, and otherwise null.</param>
    /// <param name="isShared">Whether the regimes share the parameter, whatever the spec says.</param>
    /// <param name="rest">The indices that follow the regime's in a spec, such as <c>[0]</c>.</param>
    private Slot[] ByRegime(string name, Func<Slot?, Slot> add, bool isShared = false, string rest = "")
    {
        isShared |= options.Regimes == 1;
        var low = ties.Of(name, regime: 0, rest, period: 0, () => add(null), isShared);
        var high = ties.Of(name, regime: 1, rest, period: 0, () => add(low), isShared);
        return [low, high];
    }

    /// <summary>The high regime's scale is at least the low one's, which keeps their labels in order.</summary>
    private Slot AddScale(Slot? lower) =>
        lower is null ? space.Scale(line.Spread, ceiling: 20) : space.ScaleAbove(lower);

    private Slot[] AddRhos()
    {
        if (options.Endogeneity == Endogeneity.None || options.Regimes == 1)
        {
            return [Slot.Fixed(0), Slot.Fixed(0)];
        }

        return ByRegime(
            "rho",
            _ => space.Correlation(-LargestRho, LargestRho, uncertainty: 25),
            isShared: options.Endogeneity == Endogeneity.Constant
        );
    }

    /// <summary>Gives the slots by regime and then by factor.</summary>
    private Slot[][] AddBetas(Sample sample)
    {
        Slot[] AddBetasOf(int column)
        {
            var unit = line.Spread / sample.FactorDeviation(column);
            return ByRegime("beta", _ => space.Location(line.Slopes[column], unit), rest: $"[{column}]");
        }

        var byFactor = Arrays.Of(sample.Factors.Mean.Length, AddBetasOf);
        return Arrays.Of(2, byFactor.Length, (regime, column) => byFactor[column][regime]);
    }

    private Slot[] AddMeans()
    {
        if (HasSampleMean || options.Mean == Mean.Zero)
        {
            return [Slot.Fixed(line.Intercept), Slot.Fixed(line.Intercept)];
        }

        return ByRegime("mean", AddMean, isShared: options.Mean == Mean.Sample);
    }

    /// <summary>Regimes that share their scale have their labels kept in order by their means.</summary>
    private Slot AddMean(Slot? lower) =>
        lower is not null && scale[0] == scale[1]
            ? space.LocationAbove(lower, line.Spread)
            : space.Location(line.Intercept, line.Spread);
}
