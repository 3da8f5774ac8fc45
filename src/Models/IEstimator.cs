using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models;

/// <summary>Fits one kind of model: a family, or a baseline that a backtest compares the families with.</summary>
internal interface IEstimator
{
    Abilities Abilities { get; }

    /// <summary>Fits the model. <see cref="ModelFamilies"/> has checked every argument.</summary>
    /// <param name="sample">The observations that this kind of model can use.</param>
    /// <param name="options">The options, which are complete and within the <see cref="Abilities"/>.</param>
    /// <param name="previous">An earlier model of this kind, with as many series and factors as the sample.</param>
    ModelFit Fit(Sample sample, FitOptions options, RegimeModel? previous);
}
