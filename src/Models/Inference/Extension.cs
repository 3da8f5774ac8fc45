namespace RegimeMonitor.Models.Inference;

/// <summary>The one respect in which a model is a step richer than a model that is nested in it.</summary>
internal enum Extension
{
    /// <summary>It has more regimes.</summary>
    Regimes,

    /// <summary>It has the next richer distribution of errors.</summary>
    Errors,

    /// <summary>It has a ρ where the other has none, or one for each regime where the other has one in all.</summary>
    Endogeneity,
}
