using MathNet.Numerics;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Feedback;

namespace RegimeMonitor.Models.NState;

/// <summary>The joint density of a return and its regime is P(regime | the one before, e) · φ(e)/scale.</summary>
internal sealed class NStateRecursion : HamiltonRecursion
{
    private readonly Period[] periods;

    // The factors of the latest return, which move the step to the next one. No forecast then needs what is not yet known.
    private readonly double[] covariates;
    private readonly Real[] means;
    private Real[]? shifts;
    private Real[][]? transition;
    private Real[]? logChances;
    private int period = -1;

    public NStateRecursion(Period[] periods, double[] factorMean)
        : base(periods[0].Regimes, 1, periods[0].Ar[0].Length)
    {
        (this.periods, covariates, means) = (periods, [.. factorMean], new Real[periods[0].Regimes]);
        Enter(DateTime.MinValue);
    }

    public Period Period => periods[period];

    public Real[] Shifts => shifts ??= Period.Hurdles.Shifts(covariates);

    public override Real[][] Transition => transition ??= Period.Hurdles.Transition(Shifts);

    public Real ExpectedVariance =>
        VolatilityFeedback.ExpectedVariance(MarkovChain.Step(Filtered, Transition), Period.Scale);

    public override IEnumerable<double> Saved => [.. base.Saved, period, .. covariates];

    /// <summary>Takes on the parameters of that time. The chain starts as stationary under those of its first return.</summary>
    public void Enter(DateTime time)
    {
        if (Period.IndexAt(periods, time) is var index && index != period)
        {
            period = index;
            ForgetTransitions();
            if (IsAtStart)
            {
                MarkovChain.Stationary(Transition).CopyTo(Filtered, 0);
            }
        }
    }

    /// <summary>The next return's mean in each regime, apart from its error. It is valid until the next call.</summary>
    public Real[] Means(double[] factors)
    {
        var expected = Period.Feedback is null ? 0 : ExpectedVariance;
        for (var regime = 0; regime < means.Length; regime++)
        {
            means[regime] = Period.Feedback?.MeanAt(Period.Scale[regime], expected)
                ?? Period.Mean[regime].Plus(Period.Ar[regime], Recent).Plus(Period.Beta[regime], factors);
        }

        return means;
    }

    public override Real Update(in Observation observation)
    {
        Enter(observation.Time);
        var logDensity = base.Update(observation);
        observation.Factors.AsSpan(0, covariates.Length).CopyTo(covariates);
        if (Period.Hurdles.HasCovariates)
        {
            ForgetTransitions();
        }

        return logDensity;
    }

    public override void Load(ref SavedNumbers saved)
    {
        base.Load(ref saved);
        (var before, period) = (period, (int)saved.Next());
        saved.Fill(covariates);
        if (period != before || Period.Hurdles.HasCovariates)
        {
            ForgetTransitions();
        }
    }

    protected override void Weigh(in Observation observation, Span<Real> byPair)
    {
        var (hurdles, count) = (Period.Hurdles, means.Length);
        logChances ??= hurdles.IsEndogenous
            ? null
            : Arrays.Of(count * count, pair => hurdles.LogChance(pair / count, pair % count, 0, Shifts));
        Means(observation.Factors);
        for (var to = 0; to < count; to++)
        {
            var error = (observation.Return - means[to]) / Period.Scale[to];
            var logDensity =
                Real.Of(-0.5 * error.Value * error.Value - Constants.LogSqrt2Pi, error, -error.Value)
                - Real.Log(Period.Scale[to]);
            Residuals[to] = error.Value;
            for (var from = 0; from < count; from++)
            {
                byPair[from * count + to] =
                    logDensity + (logChances?[from * count + to] ?? hurdles.LogChance(from, to, error, Shifts));
            }
        }
    }

    private void ForgetTransitions() => (shifts, transition, logChances) = (null, null, null);
}
