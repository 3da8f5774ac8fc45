using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Blend;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Graded;
using RegimeMonitor.Models.Ranges;
using RegimeMonitor.Models.ThinTrading;

namespace RegimeMonitor.Models.Realized;

/// <summary>Reads a realized model, and fits one as a blend is fitted, with the ranges if there are enough.</summary>
internal sealed class RealizedFamily : IModelFamily
{
    public const string Name = "realized";

    public Abilities Abilities { get; } = new BlendFamily().Abilities with { Name = Name, UsesRanges = true };

    public RegimeModel Parse(ParameterValue parameters)
    {
        parameters.AllowOnly("model", GradedFamily.Name, GjrModel.Name, "returnShare");
        var parts = BlendFamily.ReadParts(parameters, withRanges: true);
        return new RealizedModel(parts, parameters.Find("returnShare")?.Number());
    }

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous)
    {
        var earlier = (previous as RealizedModel)?.Parts;
        return TradedSample.Fit(sample, traded =>
            GarmanKlass.HasEnoughRanges(traded.Observations)
                ? FitWithRanges(traded, options, earlier)
                : FitWithoutRanges(traded, options, earlier)
        );
    }

    /// <summary>The parts are fitted to the ranges as the gauge will hand them on.</summary>
    private static ModelFit FitWithRanges(Sample sample, FitOptions options, BlendModel? previous)
    {
        var share = RangeGauge.UsualShareIn(sample.Observations);
        var gauge = new RangeGauge(share);
        var gauged = sample.With(sample.Observations.Map(observation => gauge.Correct(observation)));

        var parts = BlendFit.Of(gauged, options, previous, hasRangeTerm: true, usesRanges: true);
        var fit = parts.Report(new RealizedModel(parts.Model, share), sample, options);
        return fit with { Warnings = [.. fit.Warnings, .. RangeWarnings.OfTooWide(sample, share)] };
    }

    private static ModelFit FitWithoutRanges(Sample sample, FitOptions options, BlendModel? previous)
    {
        var parts = BlendFit.Of(sample, options, previous, hasRangeTerm: true, usesRanges: false);
        var fit = parts.Report(new RealizedModel(parts.Model, returnShare: null), sample, options);
        return fit.WithWarning(RangeWarnings.OfTooFew(sample));
    }
}
