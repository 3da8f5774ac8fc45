using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Graded;
using RegimeMonitor.Models.ThinTrading;

namespace RegimeMonitor.Models.Blend;

/// <summary>The blend's JSON form, and its entry among the families.</summary>
internal sealed class BlendFamily : IModelFamily
{
    public const string Name = "blend";

    public Abilities Abilities { get; } = new GradedFamily().Abilities with { Name = Name };

    /// <summary>Reads the two parts. They may use ranges only in a realized model.</summary>
    public static BlendModel ReadParts(ParameterValue parameters, bool withRanges) =>
        new(
            GradedFamily.Read(parameters[GradedFamily.Name], withRanges),
            GjrModel.Parse(parameters[GjrModel.Name], withRanges)
        );

    public RegimeModel Parse(ParameterValue parameters)
    {
        parameters.AllowOnly("model", GradedFamily.Name, GjrModel.Name);
        return ReadParts(parameters, withRanges: false);
    }

    public ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous) =>
        TradedSample.Fit(sample, traded => FitParts(traded, options, previous as BlendModel));

    private static ModelFit FitParts(Sample sample, FitOptions options, BlendModel? previous)
    {
        var parts = BlendFit.Of(sample, options, previous, hasRangeTerm: false, usesRanges: false);
        return parts.Report(parts.Model, sample, options);
    }
}
