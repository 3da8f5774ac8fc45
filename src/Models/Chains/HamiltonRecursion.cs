namespace RegimeMonitor.Models.Chains;

/// <summary>Hamilton's recursion over the joint density of a return and its regime. A filter and a search both run it.</summary>
/// <param name="regimes">How many there are.</param>
/// <param name="series">How many values of each observation are kept as lags.</param>
/// <param name="lags">How many observations are kept.</param>
internal abstract class HamiltonRecursion(int regimes, int series, int lags)
{
    private readonly Real[] logJoint = new Real[regimes * regimes];
    private int seen;

    /// <summary>The probability of each regime at the latest return.</summary>
    public Real[] Filtered { get; } = new Real[regimes];

    /// <summary>That of the regime before it and of its own, row by row.</summary>
    public Real[] Pairs { get; } = new Real[regimes * regimes];

    /// <summary>The latest return's standardised error in each regime.</summary>
    public double[] Residuals { get; } = new double[regimes];

    /// <summary>The latest observations, newest first.</summary>
    public double[] Recent { get; } = new double[series * lags];

    public bool IsReady => seen >= lags;

    /// <summary>From the latest return's regime to the next one's.</summary>
    public abstract Real[][] Transition { get; }

    public virtual IEnumerable<double> Saved => [seen, .. Filtered.Values(), .. Recent];

    /// <summary>Whether it has yet to take in a return that counts.</summary>
    protected bool IsAtStart => seen <= lags;

    public Real LogLikelihood(Observation[] observations) =>
        Real.Sum(observations.Select(observation => Update(observation)));

    public virtual Real Update(in Observation observation)
    {
        Real logDensity = 0;
        if (IsReady)
        {
            Weigh(observation, logJoint);
            logDensity = Condition();
        }

        seen = Math.Min(seen, lags) + 1;
        Recent.PushFront(series == 1 ? [observation.Return] : observation.Members);
        return logDensity;
    }

    public virtual void Load(ref SavedNumbers saved)
    {
        seen = (int)saved.Next();
        saved.Next(regimes).ToArray().Constants().CopyTo(Filtered, 0);
        saved.Fill(Recent);
    }

    /// <summary>Writes the log density of the return and its regime, given the regime before: row by row, from and then to.</summary>
    protected abstract void Weigh(in Observation observation, Span<Real> byPair);

    private Real Condition()
    {
        var peak = double.NegativeInfinity;
        for (var from = 0; from < regimes; from++)
        {
            var logChance = Math.Log(Filtered[from].Value);
            for (var to = 0; to < regimes; to++)
            {
                peak = Math.Max(peak, logChance + logJoint[from * regimes + to].Value);
            }
        }

        Real total = 0;
        for (var pair = 0; pair < Pairs.Length; pair++)
        {
            var before = Filtered[pair / regimes];
            total += Pairs[pair] =
                before.Value == 0 || double.IsNegativeInfinity(logJoint[pair].Value)
                    ? 0
                    : before * Real.Exp(logJoint[pair] - peak);
        }

        Array.Clear(Filtered);
        for (var pair = 0; pair < Pairs.Length; pair++)
        {
            // A smaller chance would overflow the ratio of densities that could make up for it.
            Pairs[pair] = Pairs[pair].Value > 1e-290 ? Pairs[pair] / total : 0;
            Filtered[pair % regimes] += Pairs[pair];
        }

        return peak + Real.Log(total);
    }
}
