using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Feedback;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.NState;

/// <summary>Maximum likelihood for the n-state and feedback models: where the searches start.</summary>
internal static class NStateFit
{
    public static ModelFit Run(Sample sample, FitOptions options, NStateModel? previous)
    {
        var likelihood = new NStateLikelihood(sample, options);
        var fit = FitReport.Of(
            likelihood,
            Search(likelihood, previous?.Latest.Regimes == options.Regimes ? previous : null)
        );
        var outside = options.Spec.Breaks.Where((_, index) => !likelihood.Breaks.Contains(index + 1));
        return fit with
        {
            Warnings =
            [
                .. fit.Warnings,
                .. outside.Select(change =>
                    $"the break at {change.From:yyyy-MM-dd} is outside the sample, and is left out"
                ),
            ],
        };
    }

    private static Maximum Search(NStateLikelihood likelihood, NStateModel? previous)
    {
        var options = likelihood.Options;
        var count = RegimeStart.Affordable(likelihood.Sample.Count * options.Regimes * options.Regimes);
        var regular = RegimeStart
            .Of(options.Regimes, options.Mean == Mean.ByRegime || likelihood.HasFeedback, !options.Spec.FixesOrder)
            .Select(start => (Period[])[PeriodOf(start, likelihood)]);
        var starts =
            previous is not null && options.FromPreviousOnly ? []
            : options.Endogeneity == Endogeneity.None || options.Regimes == 1 ? regular.Take(count)
            : Endogenous(likelihood, count, regular);
        return likelihood.Search.From(
            starts.Prepend(previous?.Periods).OfType<Period[]>().Select(likelihood.ToPoint),
            finalists: 1 + count / 6
        );
    }

    /// <summary>The best exogenous fit, so that this one cannot do worse, and that fit with each ρ of either sign.</summary>
    private static IEnumerable<Period[]> Endogenous(
        NStateLikelihood likelihood,
        int count,
        IEnumerable<Period[]> regular
    )
    {
        var simpler = new NStateLikelihood(
            likelihood.Sample,
            likelihood.Options with
            {
                Endogeneity = Endogeneity.None,
            }
        );
        var (best, hurdles) = (simpler.ToModel(Search(simpler, null).Point).Periods, likelihood.Options.Regimes - 1);
        Period[] Signed(Period[] periods, int signs) =>
            [
                .. periods.Select(
                    (period, index) =>
                        period with
                        {
                            Hurdles = new Hurdles(
                                period.Hurdles.Gamma,
                                period.Hurdles.Delta,
                                Arrays.Of(hurdles, k => (Real)((signs >> (index * hurdles + k) & 1) - 0.5))
                            ),
                        }
                ),
            ];

        // Where ρ is strong the exogenous fit is biased, and may even have its regimes in another order.
        var patterns = 1 << Math.Min(8, best.Length * hurdles);
        var signs = Enumerable
            .Range(0, patterns)
            .OrderBy(pattern => pattern != 0 && pattern != patterns - 1)
            .Take(count)
            .ToList();
        return
        [
            best,
            .. signs.Select(pattern => Signed(best, pattern)),
            .. regular.Take(count / 2).Select((start, i) => Signed(start, signs[i % signs.Count])),
        ];
    }

    private static Period PeriodOf(RegimeStart start, NStateLikelihood likelihood)
    {
        var (line, options, regimes) = (likelihood.Line, likelihood.Options, start.Scale.Length);
        var gamma = Arrays.Of(regimes, from =>
            start.Row(from, to => !options.Spec.Forbidden.Contains((from, to))) is var row
                ? Arrays.Of(regimes - 1, k =>
                    row[(k + 1)..].Sum() is > 0 and var beyond ? Gauss.Quantile(beyond / (beyond + row[k])) : 0
                )
                : []
        );
        var beta = likelihood.RegressionBeta.Constants();
        return new(
            DateTime.MinValue,
            [],
            start.Shift.Map(shift => (Real)(line.Intercept + shift * line.Spread)),
            Arrays.Of(regimes, _ => line.Slopes[..options.Lags].Constants()),
            Arrays.Of(regimes, _ => beta),
            start.Scale.Times(line.Spread).Constants(),
            new Hurdles(gamma.Constants(), Arrays.Of(regimes - 1, _ => new Real[beta.Length]), new Real[regimes - 1]),
            new VolatilityFeedback(
                likelihood.Sample.Series[0].Average() / line.Spread / line.Spread,
                start.Shift[^1] / line.Spread
            )
        );
    }
}
