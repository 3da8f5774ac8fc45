using RegimeMonitor.Models.Chains;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Msvar;

/// <summary>Maximum likelihood for a switching vector autoregression: where the searches start.</summary>
internal static class MsvarFit
{
    private const int FewestFinalists = 2;
    private const int StartsPerExtraFinalist = 8;

    public static ModelFit Run(Sample sample, FitOptions options, MsvarModel? previous)
    {
        var likelihood = new MsvarLikelihood(sample, options);
        var hasSameRegimes = previous?.RegimeCount == options.Regimes;
        var best = Search(likelihood, hasSameRegimes ? previous : null);
        if (!options.Spec.FixesOrder)
        {
            var sorted = likelihood.ToModel(best.Point).Sorted();
            best = best with { Point = likelihood.ToPoint(sorted) };
        }

        return FitReport.Of(likelihood, best);
    }

    private static Maximum Search(MsvarLikelihood likelihood, MsvarModel? previous)
    {
        var sample = likelihood.Sample;
        var options = likelihood.Options;
        var workPerRegime = sample.SeriesCount * (sample.SeriesCount + options.Lags + 1);
        var count = RegimeStart.Affordable(sample.Count * options.Regimes * workPerRegime);

        var starts = Starts.Choose(previous, options, () => OwnStarts(likelihood).Take(count));
        var finalists = FewestFinalists + count / StartsPerExtraFinalist;
        return likelihood.Search.From(starts.Select(likelihood.ToPoint), finalists);
    }

    private static IEnumerable<MsvarModel> OwnStarts(MsvarLikelihood likelihood)
    {
        var options = likelihood.Options;
        var starts = RegimeStart.Of(options.Regimes, meansSwitch: options.Mean == Mean.ByRegime, scalesAreSorted: true);
        return starts.Select(start => ModelOf(start, likelihood));
    }

    /// <summary>The least-squares fit, shifted and scaled for each regime as the start says.</summary>
    private static MsvarModel ModelOf(RegimeStart start, MsvarLikelihood likelihood)
    {
        var lines = likelihood.Lines;
        MsvarRegime Regime(int regime)
        {
            var intercept = lines.Map(line => line.Intercept + start.Shift[regime] * line.Spread);
            var rows = lines.Map(line => line.Slopes);
            return MsvarRegime.Of(intercept, rows, likelihood.Root.Times(start.Scale[regime]));
        }

        var transition = Arrays.Of(start.Regimes, from => start.TransitionRow(from, isAllowed: _ => true));
        return new MsvarModel(Arrays.Of(start.Regimes, Regime), transition);
    }
}
