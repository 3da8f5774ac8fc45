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
/// <remarks>
/// <see cref="Factor"/> is that hidden process. The <see cref="Factors"/> are something else: observed series, such as
/// the market's return, that enter the mean.
/// </remarks>
internal sealed class LatentModel : RegimeModel
{
    public const string FamilyName = "latent";
    public const int MostLags = 12;

    /// <summary>The most lags where the means switch, since the filter then has 2^(lags + 1) states.</summary>
    public const int MostSwitchingLags = 5;

    private static readonly double[] NoBetas = [];

    private LatentTables? tables;

    /// <summary>Makes a model with no lags and no observed factors.</summary>
    /// <param name="low">The regime in which the latent factor is below the threshold.</param>
    /// <param name="high">The other regime.</param>
    /// <param name="alpha">The latent factor's autoregressive coefficient.</param>
    /// <param name="tau">The threshold.</param>
    /// <exception cref="ModelException">A parameter is out of range.</exception>
    public LatentModel(LatentRegime low, LatentRegime high, double alpha, double tau)
        : this(low, high, new Factor(alpha, tau), ar: [], beta: [NoBetas, NoBetas], FactorMoments.None) { }

    /// <exception cref="ModelException">A parameter is out of range.</exception>
    public LatentModel(
        LatentRegime low,
        LatentRegime high,
        Factor factor,
        double[] ar,
        double[][] beta,
        FactorMoments factors
    )
    {
        Low = low;
        High = high;
        Factor = factor;
        Ar = ar;
        Beta = beta;
        Factors = factors;
        Validate();
        Errors = [ErrorDistribution.Of(low.Nu, low.Skew), ErrorDistribution.Of(high.Nu, high.Skew)];
    }

    /// <summary>Regime 0, in which the latent factor is below the threshold.</summary>
    public LatentRegime Low { get; }

    /// <summary>Regime 1, in which the latent factor is at or above the threshold.</summary>
    public LatentRegime High { get; }

    public Factor Factor { get; }

    /// <summary>The latent factor's autoregressive coefficient α.</summary>
    public double Alpha => Factor.Alpha;

    /// <summary>The threshold τ.</summary>
    public double Tau => Factor.Tau;

    /// <summary>The coefficients of the earlier returns' deviations from their means, newest first.</summary>
    public double[] Ar { get; }

    /// <summary>The coefficients of the observed factors, by regime and then by factor.</summary>
    public double[][] Beta { get; }

    /// <summary>The distribution of the error in each regime.</summary>
    public ErrorDistribution[] Errors { get; }

    /// <summary>How many earlier regimes a return depends on. They matter only if the means or betas switch.</summary>
    public int Memory => Low.Mean == High.Mean && Beta[0].SequenceEqual(Beta[1]) ? 0 : Lags;

    /// <summary>Whether the regimes' probabilities are all that a forecast depends on.</summary>
    public bool IsMemoryless => Lags == 0 && FactorCount == 0 && !Factor.HasUnitRoot;

    public override string Family => FamilyName;

    public override bool HasDistinctRegimes => Differ((Low.Mean, Low.Scale), (High.Mean, High.Scale)) || BetasDiffer();

    public override int Lags => Ar.Length;

    internal override FactorMoments Factors { get; }

    public LatentRegime this[int regime] => regime == 0 ? Low : High;

    /// <summary>Gives the same model with other regimes.</summary>
    public LatentModel With(LatentRegime low, LatentRegime high) => new(low, high, Factor, Ar, Beta, Factors);

    /// <summary>Says what a return tells in a regime, from the part of it that its mean and lags leave.</summary>
    public Evidence Weigh(int index, double unexplained)
    {
        var regime = this[index];
        var errors = Errors[index];
        var error = unexplained / regime.Scale;
        var logDensity = errors.LogDensity(error) - Math.Log(regime.Scale);
        var residual = error / Math.Sqrt(errors.Variance);

        // The normal score is costly, and is not needed without endogeneity.
        var shockMean = regime.Rho == 0 ? 0 : regime.Rho * errors.NormalScore(error);
        return new Evidence(logDensity, residual, shockMean, regime.ShockVariance);
    }

    public override RegimeModel Rescale(double factor) =>
        new LatentModel(Low.Rescale(factor), High.Rescale(factor), Factor, Ar, Beta, Factors.Rescale(factor));

    public override JsonObject ToJson() => LatentFamily.Write(this);

    internal override bool IsAllowedBy(FitOptions options) => LatentForm.IsAllowed(this, options);

    internal override StationaryMoments Moments() => LatentMoments.Of(this);

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var latent = Factor.DrawFirst(random);
        var deviations = new double[Lags];
        var step = 0L;
        foreach (var observation in given)
        {
            var index = Factor.RegimeOf(latent);
            var regime = this[index];
            var error = Errors[index].Draw(random);
            var deviation = Ar.Dot(deviations) + regime.Scale * error;
            var mean = regime.Mean + Beta[index].Dot(observation.Factors);
            var drawn = observation with { Return = mean + deviation };
            yield return new SimulatedReturn(drawn, index, latent);

            deviations.PushFront(deviation);
            step++;
            var shockMean = regime.Rho * Errors[index].NormalScore(error);
            latent = Factor.DrawNext(random, latent, step, shockMean, regime.ShockVariance, markov);
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights)
    {
        if (!IsMemoryless)
        {
            return new LatentFilter(this);
        }

        tables ??= new LatentTables(this);
        return new TabulatedFilter(this, tables);
    }

    private static void Validate(LatentRegime regime)
    {
        RequireMean(regime.Mean);
        RequireScale(regime.Scale, "scale");
        ModelException.Unless(Math.Abs(regime.Rho) <= 1, "'rho' must be from -1 to 1");
    }

    private void Validate()
    {
        Validate(Low);
        Validate(High);
        ModelException.Unless(
            Low.Nu.HasValue == High.Nu.HasValue && Low.Skew.HasValue == High.Skew.HasValue,
            "'nu' and 'skew' must be given for both regimes or for neither"
        );
        ModelException.Unless(
            Lags <= MostLags && Memory <= MostSwitchingLags,
            $"'ar' can have {MostLags} lags, or {MostSwitchingLags} where the means switch"
        );
    }

    /// <summary>Whether the observed factors typically move the regimes' means half a scale apart, or more.</summary>
    private bool BetasDiffer()
    {
        var gaps = Arrays.Of(FactorCount, factor => Beta[1][factor] - Beta[0][factor]);
        var typicalGapInMean = Math.Sqrt(Factors.Covariance.Along(gaps));
        return typicalGapInMean >= 0.5 * High.Scale;
    }
}
