using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models;

/// <summary>What can be fitted: a family, or a backtest's baseline.</summary>
internal interface IEstimator
{
    Abilities Abilities { get; }

    /// <param name="sample">The observations that it can use.</param>
    /// <param name="options">Complete, and within its abilities.</param>
    /// <param name="previous">Of its own kind, for as many series and factors.</param>
    ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous);
}

/// <summary>What a family provides so that every command and stage can use it.</summary>
internal interface IModelFamily : IEstimator
{
    RegimeModel Parse(ParameterValue parameters);
}
