using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Msvar;

/// <summary>One regime's autoregression. <paramref name="Ar"/> has a matrix for each lag.</summary>
internal sealed record MsvarRegime(double[] Intercept, double[][][] Ar, double[][] Covariance)
{
    /// <summary>For each series, its coefficients in all lags, one lag after the other.</summary>
    public double[][] Rows => Arrays.Of(Intercept.Length, series => Ar.SelectMany(matrix => matrix[series]).ToArray());

    public double TotalVariance => Covariance.Select((row, series) => row[series]).Sum();
}

/// <summary>A vector autoregression whose every coefficient follows a Markov chain.</summary>
internal sealed class MsvarModel : RegimeModel
{
    public const int MostRegimes = 8;
    public const int MostSeries = 12;
    public const int MostLags = 12;

    private readonly Equations[] equations;
    private readonly Real[][] chain;

    public MsvarModel(MsvarRegime[] regimes, double[][] transition, int? highRegime = null)
    {
        (Regimes, Transition, HighRegime) = (regimes, transition, highRegime ?? Order(regimes)[^1]);
        ModelException.Unless(
            regimes.Length <= MostRegimes && SeriesCount <= MostSeries && Lags <= MostLags,
            $"the model can have {MostRegimes} regimes, {MostSeries} series and {MostLags} lags"
        );
        ModelException.Unless(
            regimes.All(regime => regime.Ar.Length == Lags),
            "'ar' must have as many lags in every regime"
        );
        ModelException.Unless(
            transition.All(row => row.Min() >= 0 && Math.Abs(row.Sum() - 1) <= 1e-3),
            "each row of 'transition' must hold probabilities that add up to 1"
        );
        chain = transition.Constants().Map(MarkovChain.Normalised);
        equations = regimes.Map(regime =>
        {
            var root = Covariances.Root(regime.Covariance)
                ?? throw new ModelException("each 'covariance' must be symmetric and positive definite");
            Array.ForEach(Arrays.Of(root.Length, i => root[i][i]), scale => RequireScale(scale, "covariance"));
            return new Equations(regime.Intercept.Constants(), regime.Rows.Constants(), root.Constants());
        });
    }

    public MsvarRegime[] Regimes { get; }

    public double[][] Transition { get; }

    public override string Family => MsvarFamily.Name;

    public override int RegimeCount => Regimes.Length;

    public override int SeriesCount => Regimes[0].Intercept.Length;

    public override int Lags => Regimes[0].Ar.Length;

    public override int? HighRegime { get; }

    public override bool HasDistinctRegimes =>
        Regimes.Any(regime =>
            Enumerable
                .Range(0, SeriesCount)
                .Any(i =>
                    Differ(
                        (regime.Intercept[i], Math.Sqrt(regime.Covariance[i][i])),
                        (Regimes[0].Intercept[i], Math.Sqrt(Regimes[0].Covariance[i][i]))
                    )
                )
        );

    /// <summary>The same model with its regimes in order of variance, and then of intercept.</summary>
    public MsvarModel Sorted() =>
        Order(Regimes) is var order
            ? new(order.Map(regime => Regimes[regime]), order.Map(from => order.Map(to => Transition[from][to])))
            : this;

    public override RegimeModel Rescale(double factor) =>
        new MsvarModel(
            Regimes.Map(regime =>
                regime with
                {
                    Intercept = regime.Intercept.Times(factor),
                    Covariance = regime.Covariance.Times(factor * factor),
                }
            ),
            Transition,
            HighRegime
        );

    public override JsonObject ToJson() => MsvarFamily.Write(this);

    internal override StationaryMoments Moments()
    {
        var steps = Regimes.Map(regime => LinearStep.Companion(regime.Intercept, regime.Rows, regime.Covariance, []));
        var moves = chain.SelectMany(
            (row, from) => row.Select((chance, to) => new RegimeMove(from, to, steps[to], chance.Value))
        );
        return MomentSystem.Solve([.. moves], MarkovChain.Stationary(chain).Values(), SeriesCount);
    }

    internal override Axis[] IndicesOf(string member) =>
        SeriesCount == 1 || member == "transition" ? []
        : member == "ar" ? [Axis.Other, Axis.Other, Axis.Member, Axis.Member]
        : [Axis.Other, Axis.Member, Axis.Member];

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var (regime, recent, rows) = (
            MarkovChain.Draw(random, MarkovChain.Stationary(chain).Values()),
            new double[SeriesCount * Lags],
            chain.Values()
        );
        foreach (var observation in given)
        {
            var (shocks, current) = (Arrays.Of(SeriesCount, _ => Normal.Sample(random, 0, 1)), equations[regime]);
            var values = Arrays.Of(SeriesCount, i => current.MeanOf(i, recent).Plus(current.Root[i], shocks).Value);
            yield return new SimulatedReturn(
                observation with
                {
                    Return = values.Average(),
                    Members = SeriesCount == 1 ? [] : values,
                },
                regime,
                null
            );
            recent.PushFront(values);
            regime = MarkovChain.Draw(random, rows[regime]);
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) =>
        new MsvarFilter(this, new MsvarRecursion(equations, chain, weights));

    private static int[] Order(MsvarRegime[] regimes) =>
        [
            .. Enumerable
                .Range(0, regimes.Length)
                .OrderBy(regime => (regimes[regime].TotalVariance, regimes[regime].Intercept.Sum())),
        ];
}
