using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Panel;

/// <summary>Many assets with one regime. Their common shock is correlated with the latent factor's next (Chang, Marahel and Park).</summary>
internal sealed class PanelModel : RegimeModel
{
    public PanelModel(PanelRegime[] regimes, double[] sigma, Factor factor, double rho, FactorMoments factors)
    {
        (Regimes, Sigma, Factor, Rho, Factors) = (regimes, sigma, factor, rho, factors);
        Array.ForEach(sigma, scale => RequireScale(scale, "sigma"));
        ModelException.Unless(Math.Abs(rho) <= 1, "'rho' must be from -1 to 1");
        (Precision, LogSigma) = (sigma.Map(scale => 1 / (scale * scale)), sigma.Map(Math.Log));
    }

    public PanelRegime[] Regimes { get; }

    public double[] Sigma { get; }

    public double[] Precision { get; }

    public double[] LogSigma { get; }

    public Factor Factor { get; }

    public double Rho { get; }

    public override string Family => PanelFamily.Name;

    public override int SeriesCount => Sigma.Length;

    public override bool HasDistinctRegimes =>
        Enumerable
            .Range(0, SeriesCount)
            .Any(i =>
                Differ((Regimes[0].Intercept[i], DeviationOf(i, 0)), (Regimes[1].Intercept[i], DeviationOf(i, 1)))
                || Math.Sqrt(
                    Factors.Covariance.Along(Arrays.Of(FactorCount, f => Regimes[1].Beta[i][f] - Regimes[0].Beta[i][f]))
                )
                    >= 0.5 * DeviationOf(i, 1)
            );

    internal override FactorMoments Factors { get; }

    /// <summary>The same model with the stronger common shock in regime 1, and with that shock's sign such that it lifts the members.</summary>
    public PanelModel Normalised()
    {
        var isSwapped = Regimes[0].Loading.Dot(Regimes[0].Loading) > Regimes[1].Loading.Dot(Regimes[1].Loading);
        var (regimes, side) = isSwapped ? ([Regimes[1], Regimes[0]], -1) : (Regimes, 1);
        var sign = regimes[1].Loading.Sum() < 0 ? -1 : 1;
        return new(
            regimes.Map(regime => regime with { Loading = regime.Loading.Times(sign) }),
            Sigma,
            new Factor(Factor.Alpha, side * Factor.Tau),
            side * sign * Rho,
            Factors
        );
    }

    public override RegimeModel Rescale(double factor) =>
        new PanelModel(
            Regimes.Map(regime => new PanelRegime(
                regime.Intercept.Times(factor),
                regime.Beta,
                regime.Loading.Times(factor)
            )),
            Sigma.Times(factor),
            Factor,
            Rho,
            Factors.Rescale(factor)
        );

    public override JsonObject ToJson() => PanelFamily.Write(this);

    /// <summary>Each member is a mixture of two normals.</summary>
    internal override StationaryMoments Moments()
    {
        var start = Factor.Start;
        SeriesMoments Of(int i)
        {
            var steps = Arrays.Of(2, regime => Regimes[regime].Beta[i] is var beta
                    ? LinearStep.Companion(
                        [Regimes[regime].Intercept[i] + beta.Dot(Factors.Mean)],
                        [
                            [],
                        ],
                        [
                            [Math.Pow(DeviationOf(i, regime), 2) + Factors.Covariance.Along(beta)],
                        ],
                        []
                    )
                    : null!);
            return MomentSystem
                .Solve(
                    Arrays.Of(4, pair => new RegimeMove(pair / 2, pair % 2, steps[pair % 2], start[pair % 2])),
                    start,
                    1
                )
                .Series[0];
        }

        return Factor.HasUnitRoot
            ? StationaryMoments.None(SeriesCount, Factor.NoStationaryState)
            : new StationaryMoments(Arrays.Of(SeriesCount, Of), [], []).NotingIf(
                FactorCount > 0,
                FactorMoments.Assumption
            );
    }

    internal override Axis[] IndicesOf(string member) =>
        member == "sigma" ? [Axis.Member] : [Axis.Other, Axis.Member, Axis.Factor];

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var (factor, step) = (Factor.DrawFirst(random), 0L);
        foreach (var observation in given)
        {
            var (regime, common) = (Regimes[Factor.RegimeOf(factor)], Normal.Sample(random, 0, 1));
            var members = Arrays.Of(SeriesCount, i =>
                Normal.Sample(
                    random,
                    regime.Intercept[i] + regime.Beta[i].Dot(observation.Factors) + regime.Loading[i] * common,
                    Sigma[i]
                )
            );

            // A member that is missing from the given row is missing from the drawn one.
            var seen = observation.Members is []
                ? members
                : Arrays.Of(SeriesCount, i => double.IsNaN(observation.Members[i]) ? double.NaN : members[i]);
            yield return new SimulatedReturn(
                observation with
                {
                    Return = members.Average(),
                    Members = seen,
                },
                Factor.RegimeOf(factor),
                factor
            );
            factor = Factor.DrawNext(random, factor, ++step, Rho * common, (1 - Rho) * (1 + Rho), markov);
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) => new PanelFilter(this, weights);

    private double DeviationOf(int member, int regime) => double.Hypot(Regimes[regime].Loading[member], Sigma[member]);
}
