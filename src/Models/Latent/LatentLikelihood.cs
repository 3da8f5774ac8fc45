using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// The latent model's likelihood, return by return. <see cref="GridLikelihood"/> is the fast form, for a model with no
/// lags, no factors and no unit root.
/// </summary>
internal class LatentLikelihood : Likelihood
{
    private readonly LatentSlots slots;

    /// <exception cref="ModelException">The options or their spec ask for a model that cannot be fitted.</exception>
    public LatentLikelihood(Sample sample, FitOptions options)
        : base(sample, options)
    {
        var allFactors = Enumerable.Range(0, sample.Factors.Mean.Length);
        Line = sample.Regress(series: 0, lags: 0, allFactors);
        slots = new LatentSlots(Space, sample, options, Line);
        ModelException.Unless(
            slots.Memory <= LatentModel.MostSwitchingLags,
            $"the latent model has at most {LatentModel.MostSwitchingLags} lags where means or betas switch"
        );
    }

    public override bool HasSampleMean => slots.HasSampleMean;

    /// <summary>The least-squares regression of the returns on the factors, about which the search moves.</summary>
    public Regression Line { get; }

    public override LatentModel ToModel(double[] point)
    {
        var constants = point.Constants();
        var regimes = slots.ReadRegimes(constants);
        return new LatentModel(
            low: regimes[0].ToRegime(),
            high: regimes[1].ToRegime(),
            slots.ReadFactor(constants).Factor,
            slots.ReadAr(constants).Values(),
            beta: regimes.Map(regime => regime.Beta.Values()),
            Sample.Factors
        );
    }

    /// <summary>Finds the nearest point to a model, which may have been fitted under other options.</summary>
    public double[] ToPoint(LatentModel model)
    {
        var point = new double[Space.Axes.Count];
        slots.Write(point, model);
        return point;
    }

    protected sealed override Real At(Real[] point) =>
        At(slots.ReadRegimes(point), slots.ReadFactor(point), slots.ReadAr(point));

    /// <summary>Computes the log-likelihood from the parameters that were read from a point.</summary>
    protected virtual Real At(RegimeTerms[] regimes, FactorTerms factor, Real[] ar)
    {
        var recursion = new FactorRecursion(factor, slots.Memory);
        var byState = new EvidenceTerms[recursion.States];

        // Element 2·lag + regime is the return at that lag, less the mean that it would have had in that regime.
        var deviations = new Real[2 * (ar.Length + 1)];
        Real sum = 0;
        foreach (var (t, observation) in Sample.Observations.Index())
        {
            deviations.PushFront(regimes[0].DeviationOf(observation), regimes[1].DeviationOf(observation));
            var hasAllLags = t >= ar.Length;
            for (var state = 0; state < byState.Length; state++)
            {
                var regime = regimes[RegimeHistory.Present(state)];
                byState[state] = hasAllLags ? regime.Weigh(Unexplained(state, deviations, ar)) : EvidenceTerms.None;
            }

            sum += recursion.Update(byState);
        }

        return sum;
    }

    /// <summary>Gives the latest deviation in a state, less the part that the earlier ones predict.</summary>
    private static Real Unexplained(int state, Real[] deviations, Real[] ar)
    {
        var rest = deviations[RegimeHistory.Present(state)];
        for (var lag = 1; lag <= ar.Length; lag++)
        {
            rest -= ar[lag - 1] * deviations[2 * lag + RegimeHistory.Earlier(state, lag)];
        }

        return rest;
    }
}
