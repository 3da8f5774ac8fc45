using System.Text.Json.Nodes;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// Two regimes, chosen by whether an autoregressive latent factor is above a threshold. Each return's error is
/// correlated with the factor's next shock (Chang, Choi and Park; Bu et al.; Cheng, Gao and Yan).
/// </summary>
internal sealed class LatentModel : RegimeModel
{
    internal const string FamilyName = "latent";
    internal const int MostLags = 12;

    // With switching means the filter runs over 2^(lags + 1) joint regimes.
    internal const int MostSwitchingLags = 5;

    private LatentTables? tables;

    /// <summary>Validates the parameters of a model with no lags and no factors.</summary>
    /// <param name="low">The regime in which the factor is below the threshold.</param>
    /// <param name="high">The other regime.</param>
    /// <param name="alpha">The factor's autoregressive coefficient.</param>
    /// <param name="tau">The threshold.</param>
    /// <exception cref="ModelException">A parameter is out of range.</exception>
    public LatentModel(LatentRegime low, LatentRegime high, double alpha, double tau)
        : this(
            low,
            high,
            new Factor(alpha, tau),
            [],
            [
                [],
                [],
            ],
            FactorMoments.None
        ) { }

    internal LatentModel(
        LatentRegime low,
        LatentRegime high,
        Factor factor,
        double[] ar,
        double[][] beta,
        FactorMoments factors
    )
    {
        (Low, High, Factor, Ar, Beta, Factors) = (low, high, factor, ar, beta, factors);
        foreach (var regime in (ReadOnlySpan<LatentRegime>)[low, high])
        {
            RequireMean(regime.Mean);
            RequireScale(regime.Scale, "scale");
            ModelException.Unless(Math.Abs(regime.Rho) <= 1, "'rho' must be from -1 to 1");
        }

        ModelException.Unless(
            low.Nu.HasValue == high.Nu.HasValue && low.Skew.HasValue == high.Skew.HasValue,
            "'nu' and 'skew' must be given for both regimes or for neither"
        );
        ModelException.Unless(
            Lags <= MostLags && Memory <= MostSwitchingLags,
            $"'ar' can have {MostLags} lags, or {MostSwitchingLags} where the means switch"
        );
        Errors = [ErrorDistribution.Of(low.Nu, low.Skew), ErrorDistribution.Of(high.Nu, high.Skew)];
    }

    /// <summary>Regime 0, in which the factor is below the threshold.</summary>
    public LatentRegime Low { get; }

    /// <summary>Regime 1, in which the factor is at or above the threshold.</summary>
    public LatentRegime High { get; }

    /// <summary>The factor's autoregressive coefficient α.</summary>
    public double Alpha => Factor.Alpha;

    /// <summary>The threshold τ.</summary>
    public double Tau => Factor.Tau;

    public override string Family => FamilyName;

    /// <summary>The scales differ by a tenth, or the means by half a scale, or so do the factors' effects.</summary>
    public override bool HasDistinctRegimes =>
        Differ((Low.Mean, Low.Scale), (High.Mean, High.Scale))
        || Math.Sqrt(Factors.Covariance.Along(Arrays.Of(FactorCount, f => Beta[1][f] - Beta[0][f])))
            >= 0.5 * High.Scale;

    public override int Lags => Ar.Length;

    internal Factor Factor { get; }

    /// <summary>The coefficients of the earlier deviations from the regimes' means.</summary>
    internal double[] Ar { get; }

    /// <summary>By regime and factor.</summary>
    internal double[][] Beta { get; }

    internal override FactorMoments Factors { get; }

    internal ErrorDistribution[] Errors { get; }

    /// <summary>How many earlier regimes a return depends on.</summary>
    internal int Memory => Low.Mean == High.Mean && Beta[0].SequenceEqual(Beta[1]) ? 0 : Lags;

    /// <summary>Whether the regimes' probabilities are all that a filter has to carry.</summary>
    internal bool IsMemoryless => Lags == 0 && FactorCount == 0 && !Factor.HasUnitRoot;

    internal LatentRegime this[int regime] => regime == 0 ? Low : High;

    public override RegimeModel Rescale(double factor) =>
        new LatentModel(
            Low with
            {
                Mean = factor * Low.Mean,
                Scale = factor * Low.Scale,
            },
            High with
            {
                Mean = factor * High.Mean,
                Scale = factor * High.Scale,
            },
            Factor,
            Ar,
            Beta,
            Factors.Rescale(factor)
        );

    internal override StationaryMoments Moments() => LatentMoments.Of(this);

    public override JsonObject ToJson() => LatentFamily.Write(this);

    internal override bool IsAllowedBy(FitOptions options) => LatentForm.IsAllowed(this, options);

    internal LatentModel With(LatentRegime low, LatentRegime high, Factor? factor = null) =>
        new(low, high, factor ?? Factor, Ar, Beta, Factors);

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var (factor, deviations, step) = (Factor.DrawFirst(random), new double[Lags], 0L);
        foreach (var observation in given)
        {
            var index = Factor.RegimeOf(factor);
            var (regime, error) = (this[index], Errors[index].Draw(random));
            var deviation = Ar.Dot(deviations) + regime.Scale * error;
            yield return new SimulatedReturn(
                observation with
                {
                    Return = regime.Mean + Beta[index].Dot(observation.Factors) + deviation,
                },
                index,
                factor
            );
            deviations.PushFront(deviation);
            factor = Factor.DrawNext(
                random,
                factor,
                ++step,
                regime.Rho * Errors[index].NormalScore(error),
                regime.ShockVariance,
                markov
            );
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) =>
        IsMemoryless ? new TabulatedFilter(this, tables ??= new(this)) : new LatentFilter(this);
}
