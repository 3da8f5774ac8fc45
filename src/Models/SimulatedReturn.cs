namespace RegimeMonitor.Models;

/// <summary>One draw from a model, with the truth that a filter has to infer.</summary>
/// <param name="Value">The return.</param>
/// <param name="Regime">The regime that it was drawn in.</param>
/// <param name="Latent">The latent factor, if the model has one.</param>
public readonly record struct SimulatedReturn(double Value, int Regime, double? Latent);
