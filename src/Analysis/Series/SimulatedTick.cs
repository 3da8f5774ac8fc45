namespace RegimeMonitor.Analysis.Series;

/// <summary>A tick that was drawn from a model, with the truth behind it.</summary>
/// <param name="Symbol">The name of the series, member or factor.</param>
/// <param name="Time">When it is said to have happened.</param>
/// <param name="Return">The log return.</param>
/// <param name="Range">The true range, if the model draws one.</param>
/// <param name="Regime">The regime from which it was drawn.</param>
/// <param name="Latent">The latent factor, if the model has one.</param>
internal sealed record SimulatedTick(
    string Symbol,
    DateTime Time,
    double Return,
    double? Range,
    int Regime,
    double? Latent
);
