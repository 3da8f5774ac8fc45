using MathNet.Numerics;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Feedback;

namespace RegimeMonitor.Models.NState;

/// <summary>
/// Hamilton's recursion for the n-state model. Given the regime before, the joint density of a return and its regime is
/// P(to | from, e)·φ(e)/scale[to], where e is the return's standardised error in that regime.
/// </summary>
internal sealed class NStateRecursion : HamiltonRecursion
{
    private const int NoPeriod = -1;

    private readonly Period[] periods;
    private readonly Real[] means;

    // The latest return's factors move the step to the next return, so a forecast needs nothing that is still unknown.
    private readonly double[] covariates;

    // These are computed when first needed, and hold until the period or the covariates change.
    private Real[]? shifts;
    private Real[][]? transition;
    private Real[]? exogenousLogChances;

    /// <param name="periods">The parameters before the first break, and after each one.</param>
    /// <param name="factorMean">Stands in for the covariates until the first return has come.</param>
    public NStateRecursion(Period[] periods, double[] factorMean)
        : base(periods[0].Regimes, series: 1, periods[0].Lags)
    {
        this.periods = periods;
        means = new Real[periods[0].Regimes];
        covariates = [.. factorMean];
        EnterPeriodAt(DateTime.MinValue);
    }

    public int PeriodIndex { get; private set; } = NoPeriod;

    public Period Period => periods[PeriodIndex];

    /// <summary>What the covariates add to each hurdle. It is a new array whenever it may have changed.</summary>
    public Real[] Shifts => shifts ??= Period.Hurdles.Shifts(covariates);

    public override Real[][] Transition => transition ??= Period.Hurdles.Transition(Shifts);

    /// <summary>The squared scale that is expected at the next return.</summary>
    public Real ExpectedVariance =>
        VolatilityFeedback.ExpectedVariance(MarkovChain.Step(Filtered, Transition), Period.Scale);

    public override IEnumerable<double> Saved => [.. base.Saved, PeriodIndex, .. covariates];

    private int Regimes => means.Length;

    /// <summary>
    /// Takes on the parameters that hold at a time. The chain starts as stationary under those of its first return.
    /// </summary>
    public void EnterPeriodAt(DateTime time)
    {
        var index = Period.IndexAt(periods, time);
        if (index == PeriodIndex)
        {
            return;
        }

        PeriodIndex = index;
        ForgetTransitions();
        if (IsAtStart)
        {
            MarkovChain.Stationary(Transition).CopyTo(Filtered, 0);
        }
    }

    /// <summary>The next return in each regime, apart from its error. The next call overwrites the array.</summary>
    public Real[] Means(double[] factors)
    {
        var period = Period;
        if (period.Feedback is null)
        {
            for (var regime = 0; regime < Regimes; regime++)
            {
                means[regime] = period.Mean[regime].Plus(period.Ar[regime], Recent).Plus(period.Beta[regime], factors);
            }
        }
        else
        {
            var expectedVariance = ExpectedVariance;
            for (var regime = 0; regime < Regimes; regime++)
            {
                means[regime] = period.Feedback.MeanAt(period.Scale[regime], expectedVariance);
            }
        }

        return means;
    }

    public override Real Update(in Observation observation)
    {
        EnterPeriodAt(observation.Time);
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
        var indexBefore = PeriodIndex;
        base.Load(ref saved);
        PeriodIndex = (int)saved.Next();
        saved.Fill(covariates);
        if (PeriodIndex != indexBefore || Period.Hurdles.HasCovariates)
        {
            ForgetTransitions();
        }
    }

    protected override void Weigh(in Observation observation, Span<Real> byPair)
    {
        var hurdles = Period.Hurdles;
        if (!hurdles.IsEndogenous)
        {
            exogenousLogChances ??= ExogenousLogChances();
        }

        var meanIn = Means(observation.Factors);
        for (var to = 0; to < Regimes; to++)
        {
            var scale = Period.Scale[to];
            var error = (observation.Return - meanIn[to]) / scale;
            var logDensity = LogNormalDensity(error) - Real.Log(scale);
            Residuals[to] = error.Value;
            for (var from = 0; from < Regimes; from++)
            {
                var pair = from * Regimes + to;
                var logChance = exogenousLogChances?[pair] ?? hurdles.LogChance(from, to, error, Shifts);
                byPair[pair] = logDensity + logChance;
            }
        }
    }

    /// <summary>ln φ(e), whose slope is −e.</summary>
    private static Real LogNormalDensity(Real error) =>
        Real.Of(-0.5 * error.Value * error.Value - Constants.LogSqrt2Pi, error, -error.Value);

    /// <summary>ln P(to | from) for each pair. With every ρ at zero it is the same for any error.</summary>
    private Real[] ExogenousLogChances() =>
        Arrays.Of(Regimes * Regimes, pair =>
            Period.Hurdles.LogChance(from: pair / Regimes, to: pair % Regimes, error: 0, Shifts)
        );

    private void ForgetTransitions()
    {
        shifts = null;
        transition = null;
        exogenousLogChances = null;
    }
}
