using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Feedback;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.NState;

/// <summary>Maximum likelihood for the n-state and feedback models: where the searches start.</summary>
internal static class NStateFit
{
    private const int StartsPerExtraFinalist = 6;
    private const double TypicalRho = 0.5;

    // Only this many ρ's are tried with either sign. Any further ones start negative.
    private const int MostSigns = 8;

    public static ModelFit Run(Sample sample, FitOptions options, NStateModel? previous)
    {
        var likelihood = new NStateLikelihood(sample, options);
        var hasSameRegimes = previous?.RegimeCount == options.Regimes;
        var best = Search(likelihood, hasSameRegimes ? previous : null);

        var fit = FitReport.Of(likelihood, best);
        var leftOut = likelihood.BreaksOutsideSample.Select(date =>
            $"the break at {date:yyyy-MM-dd} is outside the sample, and is left out"
        );
        return fit with { Warnings = [.. fit.Warnings, .. leftOut] };
    }

    private static Maximum Search(NStateLikelihood likelihood, NStateModel? previous)
    {
        var options = likelihood.Options;
        var count = RegimeStart.Affordable(likelihood.Sample.Count * options.Regimes * options.Regimes);
        var starts = Starts.Choose(previous?.Periods, options, () => OwnStarts(likelihood, count));
        var finalists = 1 + count / StartsPerExtraFinalist;
        return likelihood.Search.From(starts.Select(likelihood.ToPoint), finalists);
    }

    private static IEnumerable<Period[]> OwnStarts(NStateLikelihood likelihood, int count)
    {
        var hasNoRho = likelihood.Options.Endogeneity == Endogeneity.None || likelihood.Options.Regimes == 1;
        return hasNoRho ? TypicalStarts(likelihood).Take(count) : EndogenousStarts(likelihood, count);
    }

    private static IEnumerable<Period[]> TypicalStarts(NStateLikelihood likelihood)
    {
        var options = likelihood.Options;
        var meansSwitch = options.Mean == Mean.ByRegime || likelihood.HasFeedback;
        foreach (var start in RegimeStart.Of(options.Regimes, meansSwitch, scalesAreSorted: !options.Spec.FixesOrder))
        {
            yield return [PeriodOf(start, likelihood)];
        }
    }

    /// <summary>
    /// The best exogenous fit, so that the endogenous one cannot do worse, and then that fit with each ρ of either
    /// sign.
    /// </summary>
    private static IEnumerable<Period[]> EndogenousStarts(NStateLikelihood likelihood, int count)
    {
        var exogenousOptions = likelihood.Options with { Endogeneity = Endogeneity.None };
        var exogenous = new NStateLikelihood(likelihood.Sample, exogenousOptions);
        var best = exogenous.ToModel(Search(exogenous, previous: null).Point).Periods;

        var hurdles = likelihood.Options.Regimes - 1;
        var patterns = SignPatterns(signs: best.Length * hurdles).Take(count).ToList();
        var fromBest = patterns.Select(pattern => WithSigns(best, pattern));

        // Where ρ is strong the exogenous fit is biased, and may even have its regimes in another order.
        var typical = TypicalStarts(likelihood).Take(count / 2);
        var fromTypical = typical.Select((start, i) => WithSigns(start, patterns[i % patterns.Count]));
        return [best, .. fromBest, .. fromTypical];
    }

    /// <summary>Every choice of signs, as bits in which 1 means positive. Those with all alike come first.</summary>
    private static IEnumerable<int> SignPatterns(int signs)
    {
        const int AllNegative = 0;
        var allPositive = (1 << Math.Min(MostSigns, signs)) - 1;
        var mixed = Enumerable.Range(1, allPositive - 1);
        return [AllNegative, allPositive, .. mixed];
    }

    /// <summary>Gives each hurdle of each period a ρ of typical size, with the sign of its bit in a pattern.</summary>
    private static Period[] WithSigns(Period[] periods, int pattern)
    {
        var hurdles = periods[0].Regimes - 1;
        Real Rho(int bit) => ((pattern >> bit) & 1) == 1 ? TypicalRho : -TypicalRho;

        return Arrays.Of(periods.Length, index =>
        {
            var period = periods[index];
            var rho = Arrays.Of(hurdles, hurdle => Rho(bit: index * hurdles + hurdle));
            return period with { Hurdles = new Hurdles(period.Hurdles.Gamma, period.Hurdles.Delta, rho) };
        });
    }

    /// <summary>The least-squares fit, shifted and scaled for each regime as the start says.</summary>
    private static Period PeriodOf(RegimeStart start, NStateLikelihood likelihood)
    {
        var line = likelihood.Line;
        var regimes = start.Regimes;
        var ar = line.Slopes[..likelihood.Options.Lags].Constants();
        var beta = likelihood.RegressionBeta.Constants();

        var gamma = Arrays.Of(regimes, from =>
            GammaFor(start.TransitionRow(from, to => likelihood.Moves.Contains(from, to)))
        );
        var delta = Arrays.Of(regimes - 1, _ => new Real[beta.Length]);
        var rho = new Real[regimes - 1];

        var premium = likelihood.Sample.Series[0].Average() / line.Spread / line.Spread;
        var surprise = start.Shift[^1] / line.Spread;
        return new Period(
            From: DateTime.MinValue,
            Changes: [],
            Mean: start.Shift.Map(shift => line.Intercept + shift * line.Spread).Constants(),
            Ar: Arrays.Of(regimes, _ => ar),
            Beta: Arrays.Of(regimes, _ => beta),
            Scale: start.Scale.Times(line.Spread).Constants(),
            new Hurdles(gamma, delta, rho),
            new VolatilityFeedback(premium, surprise)
        );
    }

    /// <summary>The γ of each hurdle under which the next regime has the given chances, if ρ and δ are zero.</summary>
    private static Real[] GammaFor(double[] chances)
    {
        var gamma = new Real[chances.Length - 1];
        for (var hurdle = 0; hurdle < gamma.Length; hurdle++)
        {
            var beyond = chances[(hurdle + 1)..].Sum();
            gamma[hurdle] = beyond > 0 ? Gauss.Quantile(beyond / (beyond + chances[hurdle])) : 0;
        }

        return gamma;
    }
}
