using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Msvar;

/// <summary>
/// A vector autoregression whose every coefficient follows a Markov chain of regimes s:
/// y = intercept[s] + Σ ar[s][k]·(y of k rows ago) + N(0, covariance[s]).
/// </summary>
internal sealed class MsvarModel : RegimeModel
{
    public const int MostRegimes = 8;
    public const int MostSeries = 12;
    public const int MostLags = 12;

    // Probabilities that were written by hand are rounded, and may miss a sum of 1 by this much.
    private const double RowSumTolerance = 1e-3;

    private readonly Equations[] equations;

    // The transition matrix with every row scaled to add up to exactly 1.
    private readonly Real[][] chain;

    /// <param name="regimes">The autoregression of each regime.</param>
    /// <param name="transition">The chance of each move, as [from][to].</param>
    /// <param name="highRegime">The regime that counts as high volatility. By default it is the most volatile.</param>
    public MsvarModel(MsvarRegime[] regimes, double[][] transition, int? highRegime = null)
    {
        Regimes = regimes;
        Transition = transition;
        HighRegime = highRegime ?? RegimesByVariance()[^1];
        Validate();
        chain = transition.Constants().Map(MarkovChain.Normalised);
        equations = regimes.Map(EquationsOf);
    }

    public MsvarRegime[] Regimes { get; }

    /// <summary>The chance of each move as it was given, as [from][to].</summary>
    public double[][] Transition { get; }

    public override string Family => MsvarFamily.Name;

    public override int RegimeCount => Regimes.Length;

    public override int SeriesCount => Regimes[0].Intercept.Length;

    public override int Lags => Regimes[0].Ar.Length;

    public override int? HighRegime { get; }

    public override bool HasDistinctRegimes => Regimes.Any(DiffersFromFirst);

    /// <summary>The same model with its regimes in order of variance, and then of intercept.</summary>
    public MsvarModel Sorted()
    {
        var order = RegimesByVariance();
        var transition = order.Map(from => order.Map(to => Transition[from][to]));
        return new MsvarModel(order.Map(regime => Regimes[regime]), transition);
    }

    public override RegimeModel Rescale(double factor) =>
        new MsvarModel(Regimes.Map(regime => regime.Rescale(factor)), Transition, HighRegime);

    public override JsonObject ToJson() => MsvarFamily.Write(this);

    internal override bool IsAllowedBy(FitOptions options) => MsvarForm.IsAllowed(this, options);

    internal override StationaryMoments Moments()
    {
        var steps = Regimes.Map(regime =>
            LinearStep.Companion(regime.Intercept, regime.Rows, regime.Covariance, direction: [])
        );
        var moves = Arrays.Of(RegimeCount, RegimeCount, (from, to) =>
            new RegimeMove(from, to, steps[to], chain[from][to].Value)
        );
        return MomentSystem.Solve([.. moves.SelectMany(row => row)], StationaryChances(), SeriesCount);
    }

    internal override Axis[] IndicesOf(string member)
    {
        if (SeriesCount == 1)
        {
            return [];
        }

        return member switch
        {
            "transition" => [],
            "ar" => [Axis.Other, Axis.Other, Axis.Member, Axis.Member],
            _ => [Axis.Other, Axis.Member, Axis.Member],
        };
    }

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var transition = chain.Values();
        var recent = new double[SeriesCount * Lags];
        var regime = MarkovChain.Draw(random, StationaryChances());
        foreach (var observation in given)
        {
            var shocks = Arrays.Of(SeriesCount, _ => Normal.Sample(random, mean: 0, stddev: 1));
            var values = Arrays.Of(SeriesCount, series => equations[regime].ValueOf(series, recent, shocks));
            var drawn = observation with { Return = values.Average(), Members = SeriesCount == 1 ? [] : values };
            yield return new SimulatedReturn(drawn, regime, Latent: null);

            recent.PushFront(values);
            regime = MarkovChain.Draw(random, transition[regime]);
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) =>
        new MsvarFilter(this, new MsvarRecursion(equations, chain, weights));

    private static Equations EquationsOf(MsvarRegime regime)
    {
        var root = Covariances.Root(regime.Covariance);
        ModelException.Unless(root is not null, "each 'covariance' must be symmetric and positive definite");
        for (var series = 0; series < root.Length; series++)
        {
            RequireScale(root[series][series], "covariance");
        }

        return new Equations(regime.Intercept.Constants(), regime.Rows.Constants(), root.Constants());
    }

    private void Validate()
    {
        ModelException.Unless(
            RegimeCount <= MostRegimes && SeriesCount <= MostSeries && Lags <= MostLags,
            $"the model can have {MostRegimes} regimes, {MostSeries} series and {MostLags} lags"
        );
        ModelException.Unless(
            Regimes.All(regime => regime.Ar.Length == Lags),
            "'ar' must have as many lags in every regime"
        );
        ModelException.Unless(
            Transition.All(row => row.Min() >= 0 && Math.Abs(row.Sum() - 1) <= RowSumTolerance),
            "each row of 'transition' must hold probabilities that add up to 1"
        );
    }

    /// <summary>The regimes' numbers from calmest to most volatile. Equal variances go by the intercepts.</summary>
    private int[] RegimesByVariance()
    {
        var order = Enumerable
            .Range(0, RegimeCount)
            .OrderBy(regime => Regimes[regime].TotalVariance)
            .ThenBy(regime => Regimes[regime].Intercept.Sum());
        return [.. order];
    }

    private bool DiffersFromFirst(MsvarRegime regime) =>
        Enumerable
            .Range(0, SeriesCount)
            .Any(series => Differ(regime.MeanAndScaleOf(series), Regimes[0].MeanAndScaleOf(series)));

    private double[] StationaryChances() => MarkovChain.Stationary(chain).Values();
}
