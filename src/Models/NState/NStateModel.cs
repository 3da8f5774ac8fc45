using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Feedback;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.NState;

/// <summary>
/// The model of Hwu, Kim and Piger: y = mean[S] + scale[S]·e, with any number of regimes S. The <see cref="Hurdles"/>
/// that choose a return's regime are correlated with the same return's error e.
/// </summary>
internal sealed class NStateModel : RegimeModel
{
    public const int MostRegimes = 8;
    public const int MostLags = 12;

    private const double LargestRho = 0.9999;

    /// <param name="periods">The parameters before the first break, and after each one.</param>
    /// <param name="highRegime">The regime that counts as high volatility. By default it is the most volatile.</param>
    /// <param name="factors">The moments of the factors.</param>
    public NStateModel(Period[] periods, int? highRegime, FactorMoments factors)
    {
        Validate(periods);
        Periods = periods;
        Factors = factors;
        HighRegime = highRegime ?? MostVolatileRegime(Latest);
    }

    public Period[] Periods { get; }

    /// <summary>The parameters after the last break.</summary>
    public Period Latest => Periods[^1];

    public override string Family => Latest.Feedback is null ? NStateFamily.Name : FeedbackFamily.Name;

    public override int RegimeCount => Latest.Regimes;

    public override int Lags => Latest.Lags;

    public override int? HighRegime { get; }

    public override bool HasDistinctRegimes
    {
        get
        {
            var high = MeanAndScaleOf(HighRegime!.Value);
            return Enumerable.Range(0, RegimeCount).Any(regime => Differ(MeanAndScaleOf(regime), high));
        }
    }

    internal override FactorMoments Factors { get; }

    public override RegimeModel Rescale(double factor) =>
        new NStateModel(Periods.Map(period => period.Rescale(factor)), HighRegime, Factors.Rescale(factor));

    public override JsonObject ToJson() => NStateWriter.Write(this);

    public NStateRecursion NewRecursion() => new(Periods, Factors.Mean);

    internal override bool IsAllowedBy(FitOptions options) => NStateForm.IsAllowed(this, options);

    internal override StationaryMoments Moments()
    {
        if (Latest.Feedback is not null)
        {
            const string Reason =
                "the feedback model's mean depends on its own filter, so its moments have no closed form";
            return StationaryMoments.None(1, Reason) with { IsStable = true };
        }

        return SolveMoments()
            .NotingIf(Periods.Length > 1, "the moments are those after the last break")
            .NotingIf(Latest.Hurdles.HasCovariates, "the covariates are held at their means")
            .NotingIf(FactorCount > 0, FactorMoments.Assumption);
    }

    /// <summary>Adds each regime's chance of staying in the first period, which is easier to read than γ.</summary>
    internal override JsonObject Describe()
    {
        var hurdles = Periods[0].Hurdles;
        var transition = hurdles.Transition(hurdles.Shifts(Factors.Mean));
        var stay = Arrays.Of(RegimeCount, regime => transition[regime][regime].Value);

        var json = ToJson();
        json["stay"] = stay.ToJson();
        return json;
    }

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        // The recursion takes in each drawn return, since feedback depends on what the filter has come to expect.
        var recursion = NewRecursion();
        var chances = new Real[RegimeCount];
        int? latestRegime = null;
        foreach (var observation in given)
        {
            recursion.EnterPeriodAt(observation.Time);
            var period = recursion.Period;

            var error = Normal.Sample(random, mean: 0, stddev: 1);
            var from = latestRegime ?? MarkovChain.Draw(random, recursion.Filtered.Values());
            period.Hurdles.Chances(from, error, recursion.Shifts, chances);
            var regime = MarkovChain.Draw(random, chances.Values());

            var mean = recursion.Means(observation.Factors)[regime].Value;
            var drawn = observation with { Return = mean + period.Scale[regime].Value * error };
            yield return new SimulatedReturn(drawn, regime, Latent: null);

            recursion.Update(drawn);
            latestRegime = regime;
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) => new NStateFilter(this, NewRecursion());

    private static void Validate(Period[] periods)
    {
        var areInOrder = periods.Zip(periods.Skip(1)).All(pair => pair.First.From < pair.Second.From);
        ModelException.Unless(areInOrder, "'breaks' must be in order of date");
        ModelException.Unless(periods[^1].Lags <= MostLags, $"'ar' can have {MostLags} lags");
        foreach (var period in periods)
        {
            foreach (var scale in period.Scale)
            {
                RequireScale(scale.Value, "scale");
            }

            var rhoIsInRange = period.Hurdles.Rho.All(rho => Math.Abs(rho.Value) <= LargestRho);
            ModelException.Unless(rhoIsInRange, "'rho' must be from -0.9999 to 0.9999");
        }
    }

    /// <summary>Among regimes of equal scale, the one with the lowest mean is the one to be warned of.</summary>
    private static int MostVolatileRegime(Period period) =>
        Enumerable.Range(0, period.Regimes).MaxBy(regime => (period.Scale[regime].Value, -period.Mean[regime].Value));

    private (double Mean, double Scale) MeanAndScaleOf(int regime) =>
        (Latest.Mean[regime].Value, Latest.Scale[regime].Value);

    private StationaryMoments SolveMoments()
    {
        var hurdles = Latest.Hurdles;
        var shifts = hurdles.Shifts(Factors.Mean);
        var integrals = new HurdleIntegrals(hurdles, shifts);
        var steps = Arrays.Of(RegimeCount, StepIn);

        var moves = new List<RegimeMove>();
        for (var from = 0; from < RegimeCount; from++)
        {
            for (var to = 0; to < RegimeCount; to++)
            {
                moves.Add(new RegimeMove(from, to, steps[to], integrals.Moments(from, to)));
            }
        }

        var stationary = MarkovChain.Stationary(hurdles.Transition(shifts)).Values();
        return MomentSystem.Solve([.. moves], stationary, SeriesCount);
    }

    /// <summary>A regime's autoregression, in which the factors add their mean and a normal noise.</summary>
    private LinearStep StepIn(int regime)
    {
        var beta = Latest.Beta[regime].Values();
        var intercept = Latest.Mean[regime].Value + beta.Dot(Factors.Mean);
        double[] noise = [Factors.Covariance.Along(beta)];
        return LinearStep.Companion([intercept], [Latest.Ar[regime].Values()], [noise], [Latest.Scale[regime].Value]);
    }
}
