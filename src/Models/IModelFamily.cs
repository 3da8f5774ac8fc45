using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models;

/// <summary>What a family provides so that every command and stage can use it.</summary>
internal interface IModelFamily
{
    Abilities Abilities { get; }

    RegimeModel Parse(ParameterValue parameters);

    /// <param name="sample">The observations that the family can use.</param>
    /// <param name="options">Complete, and within the family's abilities.</param>
    /// <param name="previous">Of this family, for as many series and factors.</param>
    ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous);
}
