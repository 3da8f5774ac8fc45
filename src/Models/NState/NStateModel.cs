using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Feedback;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.NState;

/// <summary>Any number of regimes, each correlated with the error of its own return (Hwu, Kim and Piger).</summary>
internal sealed class NStateModel : RegimeModel
{
    public const int MostRegimes = 8;
    public const int MostLags = 12;

    public NStateModel(Period[] periods, int? highRegime, FactorMoments factors)
    {
        (Periods, Factors) = (periods, factors);
        ModelException.Unless(
            periods.Zip(periods.Skip(1)).All(pair => pair.First.From < pair.Second.From),
            "'breaks' must be in order of date"
        );
        ModelException.Unless(Lags <= MostLags, $"'ar' can have {MostLags} lags");
        foreach (var period in periods)
        {
            Array.ForEach(period.Scale, scale => RequireScale(scale.Value, "scale"));
            ModelException.Unless(
                period.Hurdles.Rho.All(rho => Math.Abs(rho.Value) <= 0.9999),
                "'rho' must be from -0.9999 to 0.9999"
            );
        }

        // Of regimes with one scale, the one with the lowest mean is the one to be warned of.
        HighRegime = highRegime
            ?? Enumerable
                .Range(0, Latest.Regimes)
                .MaxBy(regime => (Latest.Scale[regime].Value, -Latest.Mean[regime].Value));
    }

    public Period[] Periods { get; }

    public Period Latest => Periods[^1];

    public override string Family => Latest.Feedback is null ? NStateFamily.Name : FeedbackFamily.Name;

    public override int RegimeCount => Latest.Regimes;

    public override int Lags => Latest.Ar[0].Length;

    public override int? HighRegime { get; }

    public override bool HasDistinctRegimes =>
        Enumerable
            .Range(0, Latest.Regimes)
            .Any(regime =>
                Differ(
                    (Latest.Mean[regime].Value, Latest.Scale[regime].Value),
                    (Latest.Mean[HighRegime!.Value].Value, Latest.Scale[HighRegime.Value].Value)
                )
            );

    internal override FactorMoments Factors { get; }

    public override RegimeModel Rescale(double factor) =>
        new NStateModel(Periods.Map(period => period.Rescale(factor)), HighRegime, Factors.Rescale(factor));

    public override JsonObject ToJson() => NStateJson.Write(this);

    internal override StationaryMoments Moments()
    {
        if (Latest.Feedback is not null)
        {
            return StationaryMoments.None(
                1,
                "the feedback model's mean depends on its own filter, so its moments have no closed form"
            ) with
            {
                IsStable = true,
            };
        }

        var shifts = Latest.Hurdles.Shifts(Factors.Mean);
        var integrals = new HurdleIntegrals(Latest.Hurdles, shifts);
        var steps = Arrays.Of(Latest.Regimes, to => Latest.Beta[to].Values() is var beta
                ? LinearStep.Companion(
                    [Latest.Mean[to].Value + beta.Dot(Factors.Mean)],
                    [Latest.Ar[to].Values()],
                    [
                        [Factors.Covariance.Along(beta)],
                    ],
                    [Latest.Scale[to].Value]
                )
                : null!);
        var moves = Arrays.Of(steps.Length, steps.Length, (from, to) =>
            new RegimeMove(from, to, steps[to], integrals.Moments(from, to))
        );
        var moments = MomentSystem.Solve(
            [.. moves.SelectMany(row => row)],
            MarkovChain.Stationary(Latest.Hurdles.Transition(shifts)).Values(),
            1
        );
        return moments
            .NotingIf(Periods.Length > 1, "the moments are those after the last break")
            .NotingIf(Latest.Hurdles.HasCovariates, "the covariates are held at their means")
            .NotingIf(FactorCount > 0, FactorMoments.Assumption);
    }

    internal override JsonObject Describe()
    {
        var (json, hurdles) = (ToJson(), Periods[0].Hurdles);
        json["stay"] = hurdles
            .Transition(hurdles.Shifts(Factors.Mean))
            .Select((row, regime) => row[regime].Value)
            .ToJson();
        return json;
    }

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        // The recursion runs along, since feedback depends on what it has come to expect.
        var (recursion, chances, regime) = (new NStateRecursion(Periods, Factors.Mean), new Real[Latest.Regimes], -1);
        foreach (var observation in given)
        {
            recursion.Enter(observation.Time);
            var error = Normal.Sample(random, 0, 1);
            recursion.Period.Hurdles.Chances(
                regime < 0 ? MarkovChain.Draw(random, recursion.Filtered.Values()) : regime,
                error,
                recursion.Shifts,
                chances
            );
            regime = MarkovChain.Draw(random, chances.Values());
            var drawn = observation with
            {
                Return =
                    recursion.Means(observation.Factors)[regime].Value + recursion.Period.Scale[regime].Value * error,
            };
            yield return new SimulatedReturn(drawn, regime, null);
            recursion.Update(drawn);
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) =>
        new NStateFilter(this, new NStateRecursion(Periods, Factors.Mean));
}
