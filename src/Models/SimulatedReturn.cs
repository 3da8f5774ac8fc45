namespace RegimeMonitor.Models;

/// <summary>One draw from a model, with the truth that a filter has to infer.</summary>
/// <param name="Observation">What is seen. The return of several series is their mean.</param>
/// <param name="Regime">The regime that it was drawn in.</param>
/// <param name="Latent">The latent factor, if the model has one.</param>
public readonly record struct SimulatedReturn(Observation Observation, int Regime, double? Latent)
{
    /// <summary>The return.</summary>
    public double Value => Observation.Return;
}
