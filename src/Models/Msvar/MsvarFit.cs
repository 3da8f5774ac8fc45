using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Msvar;

/// <summary>Maximum likelihood for a switching vector autoregression: where the searches start.</summary>
internal static class MsvarFit
{
    public static ModelFit Run(Sample sample, FitOptions options, MsvarModel? previous)
    {
        var likelihood = new MsvarLikelihood(sample, options);
        var count = RegimeStart.Affordable(
            sample.Count * options.Regimes * sample.SeriesCount * (sample.SeriesCount + options.Lags + 1)
        );
        previous = previous?.Regimes.Length == options.Regimes ? previous : null;
        var starts = RegimeStart
            .Of(options.Regimes, options.Mean == Mean.ByRegime, scalesAreSorted: true)
            .Take(previous is not null && options.FromPreviousOnly ? 0 : count)
            .Select(start => ModelOf(start, likelihood));
        var best = likelihood.Search.From(
            starts.Prepend(previous).OfType<MsvarModel>().Select(likelihood.ToPoint),
            finalists: 2 + count / 8
        );
        return FitReport.Of(
            likelihood,
            options.Spec.FixesOrder
                ? best
                : best with
                {
                    Point = likelihood.ToPoint(likelihood.ToModel(best.Point).Sorted()),
                }
        );
    }

    private static MsvarModel ModelOf(RegimeStart start, MsvarLikelihood likelihood) =>
        new(
            Arrays.Of(start.Scale.Length, regime =>
                MsvarLikelihood.RegimeOf(
                    likelihood.Lines.Map(line => line.Intercept + start.Shift[regime] * line.Spread),
                    likelihood.Lines.Map(line => line.Slopes),
                    likelihood.Root.Times(start.Scale[regime])
                )
            ),
            Arrays.Of(start.Scale.Length, from => start.Row(from, _ => true))
        );
}
