namespace RegimeMonitor.Models.Chains;

/// <summary>
/// Hamilton's recursion, which both a filter and a search run. A model gives it the joint density of a return and its
/// regime, for each regime before. A table of such pairs lies row by row, at <c>from * regimes + to</c>.
/// </summary>
/// <param name="regimes">The number of regimes.</param>
/// <param name="series">The number of series in an observation.</param>
/// <param name="lags">The number of earlier observations that a return depends on.</param>
internal abstract class HamiltonRecursion(int regimes, int series, int lags)
{
    // A smaller weight counts as zero, since the ratio of densities that could make up for it would overflow.
    private const double Negligible = 1e-290;

    private readonly Real[] logDensities = new Real[regimes * regimes];

    // The number of observations taken in, counted only up to one more than the lags.
    private int seen;

    /// <summary>The probability of each regime at the latest return.</summary>
    public Real[] Filtered { get; } = new Real[regimes];

    /// <summary>The joint probability of each pair of regimes, at the return before and at the latest.</summary>
    public Real[] Pairs { get; } = new Real[regimes * regimes];

    /// <summary>The latest return's standardised error in each regime.</summary>
    public double[] Residuals { get; } = new double[regimes];

    /// <summary>The values of the latest observations, newest first, which are the next one's lags.</summary>
    public double[] Recent { get; } = new double[series * lags];

    /// <summary>Whether it has all the lags. Until then an observation only fills them.</summary>
    public bool IsReady => seen >= lags;

    /// <summary>The chance of each move from the latest return's regime to the next one's.</summary>
    public abstract Real[][] Transition { get; }

    /// <summary>The state that <see cref="Load"/> reads.</summary>
    public virtual IEnumerable<double> Saved => [seen, .. Filtered.Values(), .. Recent];

    /// <summary>Whether it has taken in nothing but lags so far.</summary>
    protected bool IsAtStart => seen <= lags;

    /// <summary>Takes in all the observations, and gives the sum of their log densities.</summary>
    public Real LogLikelihood(Observation[] observations) =>
        Real.Sum(observations.Select(observation => Update(observation)));

    /// <summary>Takes in one observation, and gives its log density. That is 0 for one that only fills a lag.</summary>
    public virtual Real Update(in Observation observation)
    {
        Real logDensity = 0;
        if (IsReady)
        {
            Weigh(observation, logDensities);
            logDensity = Condition();
        }

        Remember(observation);
        return logDensity;
    }

    public virtual void Load(ref SavedNumbers saved)
    {
        seen = (int)saved.Next();
        for (var regime = 0; regime < regimes; regime++)
        {
            Filtered[regime] = saved.Next();
        }

        saved.Fill(Recent);
    }

    /// <summary>
    /// Writes ln p(observation, to | from) for each pair of regimes, and fills in <see cref="Residuals"/>.
    /// </summary>
    protected abstract void Weigh(in Observation observation, Span<Real> byPair);

    /// <summary>
    /// Applies Bayes' rule, and gives the observation's log density. The weights are taken relative to the largest, so
    /// that they cannot all underflow.
    /// </summary>
    private Real Condition()
    {
        var peak = LargestLogWeight();
        Real total = 0;
        for (var pair = 0; pair < Pairs.Length; pair++)
        {
            var prior = Filtered[pair / regimes];
            var isImpossible = prior.Value == 0 || double.IsNegativeInfinity(logDensities[pair].Value);
            Pairs[pair] = isImpossible ? 0 : prior * Real.Exp(logDensities[pair] - peak);
            total += Pairs[pair];
        }

        Array.Clear(Filtered);
        for (var pair = 0; pair < Pairs.Length; pair++)
        {
            Pairs[pair] = Pairs[pair].Value > Negligible ? Pairs[pair] / total : 0;
            Filtered[pair % regimes] += Pairs[pair];
        }

        return peak + Real.Log(total);
    }

    private double LargestLogWeight()
    {
        var peak = double.NegativeInfinity;
        for (var from = 0; from < regimes; from++)
        {
            var logPrior = Math.Log(Filtered[from].Value);
            for (var to = 0; to < regimes; to++)
            {
                peak = Math.Max(peak, logPrior + logDensities[from * regimes + to].Value);
            }
        }

        return peak;
    }

    private void Remember(in Observation observation)
    {
        seen = Math.Min(seen, lags) + 1;
        if (series == 1)
        {
            Recent.PushFront(observation.Return);
        }
        else
        {
            Recent.PushFront(observation.Members);
        }
    }
}
