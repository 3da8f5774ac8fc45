using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Latent;

/// <summary>One regime at a search's point.</summary>
internal sealed record RegimeTerms(Real Mean, Real[] Beta, Real Scale, ErrorTerms Errors, Real Rho)
{
    private readonly Real logScale = Real.Log(Scale);
    private readonly Real shockVariance = Real.OneLessSquare(Rho);

    public EvidenceTerms Weigh(Real deviation) =>
        deviation / Scale is var error
            ? new(
                Errors.LogDensity(error) - logScale,
                Rho.IsAlwaysZero ? 0 : Rho * Errors.NormalScore(error),
                shockVariance
            )
            : default;
}

/// <summary>The latent model's likelihood, return by return. <see cref="GridLikelihood"/> is the fast form, for no lags and no factors.</summary>
internal class LatentLikelihood : Likelihood
{
    private readonly Slot[] scale;
    private readonly FactorSlots factor;
    private readonly Slot[]? nu;
    private readonly Slot[]? skew;
    private readonly Slot[] rho;
    private readonly Slot[] ar;
    private readonly Slot[][] beta;
    private readonly Slot[] mean;
    private readonly int memory;

    public LatentLikelihood(Sample sample, FitOptions options)
        : base(sample, options)
    {
        var (ties, isSingle, factors) = (new Ties(options.Spec), options.Regimes == 1, sample.Factors.Mean.Length);
        var line = Line = sample.Regress(0, 0, Enumerable.Range(0, factors));
        Slot[] ByRegime(string name, Func<Slot?, Slot> make, bool isShared = false, string rest = "")
        {
            var low = ties.Of(name, 0, rest, 0, () => make(null), isShared || isSingle);
            return [low, ties.Of(name, 1, rest, 0, () => make(low), isShared || isSingle)];
        }

        scale = ByRegime("scale", lower =>
            lower is null ? Space.Scale(line.Spread, ceiling: 20) : Space.ScaleAbove(lower)
        );
        factor = new FactorSlots(Space, options, sample.Count);
        nu = options.Errors == Errors.Normal ? null : ByRegime("nu", _ => Space.DegreesOfFreedom());
        skew = options.Errors == Errors.SkewT ? ByRegime("skew", _ => Space.Skew()) : null;
        rho =
            options.Endogeneity == Endogeneity.None || isSingle
                ? [Slot.Fixed(0), Slot.Fixed(0)]
                : ByRegime(
                    "rho",
                    _ => Space.Correlation(-0.9999, 0.9999, 25),
                    options.Endogeneity == Endogeneity.Constant
                );
        ar = Arrays.Of(options.Lags, _ => Space.Location(0, 1, 3, 1));
        var byFactor = Arrays.Of(factors, f =>
            ByRegime(
                "beta",
                _ => Space.Location(line.Slopes[f], line.Spread / sample.FactorDeviation(f)),
                rest: $"[{f}]"
            )
        );
        beta = Arrays.Of(2, factors, (regime, f) => byFactor[f][regime]);

        // Regimes of one scale are told apart by their means.
        HasSampleMean = options is { Mean: Mean.Sample, Lags: 0 } && factors == 0;
        mean =
            HasSampleMean || options.Mean == Mean.Zero
                ? [Slot.Fixed(line.Intercept), Slot.Fixed(line.Intercept)]
                : ByRegime(
                    "mean",
                    lower =>
                        lower is not null && scale[0] == scale[1]
                            ? Space.LocationAbove(lower, line.Spread)
                            : Space.Location(line.Intercept, line.Spread),
                    options.Mean == Mean.Sample
                );
        ties.RefuseUnknownNames();
        memory =
            (mean[0] == mean[1] || options.Mean == Mean.Zero) && byFactor.All(pair => pair[0] == pair[1])
                ? 0
                : options.Lags;
        ModelException.Unless(
            memory <= LatentModel.MostSwitchingLags,
            $"the latent model has at most {LatentModel.MostSwitchingLags} lags where means or betas switch"
        );
    }

    public override bool HasSampleMean { get; }

    /// <summary>The returns on the factors.</summary>
    public Regression Line { get; }

    public override LatentModel ToModel(double[] point)
    {
        var constants = point.Constants();
        var regimes = Regimes(constants);
        var plain = regimes.Map(terms => new LatentRegime(
            terms.Mean.Value,
            terms.Scale.Value,
            terms.Errors.Nu,
            terms.Rho.Value
        )
        {
            Skew = terms.Errors.Skew,
        });
        return new LatentModel(
            plain[0],
            plain[1],
            factor.Read(constants).Factor,
            ar.Read(constants).Values(),
            regimes.Map(terms => terms.Beta.Values()),
            Sample.Factors
        );
    }

    /// <summary>The nearest point to a model, which may have been fitted under other options.</summary>
    public double[] ToPoint(LatentModel model)
    {
        var (point, low, high) = (new double[Space.Axes.Count], model.Low, model.High);
        scale.Write(point, low.Scale, high.Scale);
        factor.Write(point, model.Factor);
        nu?.Write(point, low.Nu ?? 30, high.Nu ?? 30);
        skew?.Write(point, low.Skew ?? 1, high.Skew ?? 1);
        rho.Write(point, low.Rho, high.Rho);
        ar.Write(point, model.Ar);
        beta.Write(point, model.Beta);
        mean.Write(point, low.Mean, high.Mean);
        return point;
    }

    protected sealed override Real At(Real[] point) => At(Regimes(point), factor.Read(point), ar.Read(point));

    protected virtual Real At(RegimeTerms[] regimes, FactorTerms latent, Real[] lags)
    {
        var recursion = new FactorRecursion(latent, memory);
        var byState = new EvidenceTerms[recursion.States];

        // [2·lag + regime]: a return less what its mean would have been in that regime.
        var deviations = new Real[2 * (lags.Length + 1)];
        Real sum = 0;
        foreach (var (t, observation) in Sample.Observations.Index())
        {
            Real DeviationIn(RegimeTerms regime) =>
                observation.Return - regime.Mean.Plus(regime.Beta, observation.Factors);
            deviations.PushFront(DeviationIn(regimes[0]), DeviationIn(regimes[1]));
            for (var state = 0; state < byState.Length; state++)
            {
                var deviation = deviations[state & 1];
                for (var lag = 1; lag <= lags.Length; lag++)
                {
                    deviation -= lags[lag - 1] * deviations[2 * lag + ((state >> lag) & 1)];
                }

                byState[state] = t < lags.Length ? EvidenceTerms.None : regimes[state & 1].Weigh(deviation);
            }

            sum += recursion.Update(byState);
        }

        return sum;
    }

    private RegimeTerms[] Regimes(Real[] point) =>
        Arrays.Of(2, j => new RegimeTerms(
            mean[j].Read(point),
            beta[j].Read(point),
            scale[j].Read(point),
            new ErrorTerms(nu?[j].Read(point), skew?[j].Read(point)),
            rho[j].Read(point)
        ));
}
