using MathNet.Numerics;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Horizons;

namespace RegimeMonitor.Models.Msvar;

/// <summary>One regime: for each series its intercept, its coefficients in all lags, and its row of the covariance's triangular root.</summary>
internal sealed record Equations(Real[] Intercept, Real[][] Rows, Real[][] Root)
{
    public Real LogPeak { get; } = -Real.Sum(Root.Select((row, i) => Real.Log(row[i]) + Constants.LogSqrt2Pi));

    public Real MeanOf(int series, double[] recent) => Intercept[series].Plus(Rows[series], recent);
}

/// <summary>The normal density of all series in each regime, by forward substitution.</summary>
internal sealed class MsvarRecursion : HamiltonRecursion
{
    private readonly Equations[] regimes;
    private readonly Real[] logChances;
    private readonly Real[] errors;
    private readonly double[] weights;

    /// <param name="regimes">Each one's equations.</param>
    /// <param name="transition">The chain.</param>
    /// <param name="weights">The portfolio whose return is forecast.</param>
    public MsvarRecursion(Equations[] regimes, Real[][] transition, double[] weights)
        : base(regimes.Length, weights.Length, regimes[0].Rows[0].Length / weights.Length)
    {
        (this.regimes, this.weights, Transition, errors) = (regimes, weights, transition, new Real[weights.Length]);
        logChances = [.. transition.SelectMany(row => row).Select(Real.Log)];
        Deviations = regimes.Map(regime =>
            Math.Sqrt(
                Enumerable
                    .Range(0, weights.Length)
                    .Sum(shock => Math.Pow(weights.Dot(regime.Root.Map(row => row[shock].Value)), 2))
            )
        );
        MarkovChain.Stationary(transition).CopyTo(Filtered, 0);
    }

    public override Real[][] Transition { get; }

    /// <summary>The portfolio's standard deviation in each regime.</summary>
    public double[] Deviations { get; }

    public double PortfolioMean(int regime) =>
        weights.Dot(Arrays.Of(weights.Length, series => regimes[regime].MeanOf(series, Recent).Value));

    /// <summary>The portfolio's returns from a regime on. Its own shock is drawn first, and the series' shocks given that.</summary>
    public PathDraw PathsFrom(int first, int highRegime)
    {
        var (chain, recent, draws, values) = (
            Transition.Values(),
            new double[Recent.Length],
            new double[weights.Length],
            new double[weights.Length]
        );
        var directions = Arrays.Of(regimes.Length, weights.Length, (regime, shock) =>
            weights.Dot(regimes[regime].Root.Map(row => row[shock].Value)) / Deviations[regime]
        );
        return (shocks, returns) =>
        {
            Recent.CopyTo(recent, 0);
            var (regime, wasHigh) = (first, false);
            for (var step = 0; step < returns.Length; step++)
            {
                for (var i = 0; i < draws.Length; i++)
                {
                    draws[i] = shocks.Normal();
                }

                var correction = shocks.OfReturn() - directions[regime].Dot(draws);
                for (var i = 0; i < draws.Length; i++)
                {
                    draws[i] += correction * directions[regime][i];
                    values[i] = regimes[regime]
                        .MeanOf(i, recent)
                        .Plus(regimes[regime].Root[i].AsSpan(0, i + 1), draws)
                        .Value;
                }

                returns[step] = weights.Dot(values);
                recent.PushFront(values);
                wasHigh |= regime == highRegime;
                regime = MarkovChain.Draw(shocks.Random, chain[regime]);
            }

            return wasHigh;
        };
    }

    protected override void Weigh(in Observation observation, Span<Real> byPair)
    {
        for (var to = 0; to < regimes.Length; to++)
        {
            var (regime, logDensity, residual) = (regimes[to], regimes[to].LogPeak, 0.0);
            for (var i = 0; i < errors.Length; i++)
            {
                var rest =
                    (errors.Length == 1 ? observation.Return : observation.Members[i]) - regime.MeanOf(i, Recent);
                residual += weights[i] * rest.Value;
                for (var k = 0; k < i; k++)
                {
                    rest -= regime.Root[i][k] * errors[k];
                }

                errors[i] = rest / regime.Root[i][i];
                logDensity -= 0.5 * errors[i] * errors[i];
            }

            Residuals[to] = residual / Deviations[to];
            for (var pair = to; pair < byPair.Length; pair += regimes.Length)
            {
                byPair[pair] = logDensity + logChances[pair];
            }
        }
    }
}
