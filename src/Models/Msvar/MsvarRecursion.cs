using RegimeMonitor.Models.Chains;

namespace RegimeMonitor.Models.Msvar;

/// <summary>
/// Hamilton's recursion for a switching vector autoregression. Given the regime before, the joint density of a row and
/// its regime is P(to | from) times the row's normal density in that regime.
/// </summary>
internal sealed class MsvarRecursion : HamiltonRecursion
{
    private readonly Real[] logChances;
    private readonly Real[] shocks;

    /// <param name="regimes">The equations of each regime.</param>
    /// <param name="transition">The chance of each move between the regimes.</param>
    /// <param name="weights">The portfolio whose return is forecast.</param>
    public MsvarRecursion(Equations[] regimes, Real[][] transition, double[] weights)
        : base(regimes.Length, series: weights.Length, regimes[0].Lags)
    {
        Regimes = regimes;
        Transition = transition;
        Weights = weights;
        Deviations = regimes.Map(regime => regime.DeviationOf(weights));
        logChances = [.. transition.SelectMany(row => row).Select(Real.Log)];
        shocks = new Real[weights.Length];
        MarkovChain.Stationary(transition).CopyTo(Filtered, 0);
    }

    public Equations[] Regimes { get; }

    public override Real[][] Transition { get; }

    /// <summary>The portfolio's weight of each series.</summary>
    public double[] Weights { get; }

    /// <summary>The standard deviation of the portfolio's next return in each regime.</summary>
    public double[] Deviations { get; }

    /// <summary>The mean of the portfolio's next return in a regime.</summary>
    public double PortfolioMean(int regime)
    {
        var mean = 0.0;
        for (var series = 0; series < Weights.Length; series++)
        {
            mean += Weights[series] * Regimes[regime].MeanOf(series, Recent).Value;
        }

        return mean;
    }

    protected override void Weigh(in Observation observation, Span<Real> byPair)
    {
        var count = Regimes.Length;
        for (var to = 0; to < count; to++)
        {
            var (logDensity, portfolioError) = WeighIn(Regimes[to], observation);
            Residuals[to] = portfolioError / Deviations[to];
            for (var from = 0; from < count; from++)
            {
                var pair = from * count + to;
                byPair[pair] = logDensity + logChances[pair];
            }
        }
    }

    /// <summary>The root is triangular, so the shocks follow from the errors one by one.</summary>
    private (Real LogDensity, double PortfolioError) WeighIn(Equations regime, in Observation observation)
    {
        var logDensity = regime.LogPeak;
        var portfolioError = 0.0;
        for (var series = 0; series < shocks.Length; series++)
        {
            var value = shocks.Length == 1 ? observation.Return : observation.Members[series];
            var error = value - regime.MeanOf(series, Recent);
            portfolioError += Weights[series] * error.Value;

            var unexplained = error;
            for (var earlier = 0; earlier < series; earlier++)
            {
                unexplained -= regime.Root[series][earlier] * shocks[earlier];
            }

            shocks[series] = unexplained / regime.Root[series][series];
            logDensity -= 0.5 * shocks[series] * shocks[series];
        }

        return (logDensity, portfolioError);
    }
}
