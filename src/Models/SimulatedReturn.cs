namespace RegimeMonitor.Models;

/// <summary>One draw from a model, with the truth that a filter has to infer.</summary>
/// <param name="Observation">What a filter sees. With several series, its return is the mean of theirs.</param>
/// <param name="Regime">The regime in which the return was drawn.</param>
/// <param name="Latent">The latent factor, if the model has one.</param>
public readonly record struct SimulatedReturn(Observation Observation, int Regime, double? Latent)
{
    /// <summary>The observation's return.</summary>
    public double Value => Observation.Return;
}
