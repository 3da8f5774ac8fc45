using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>A copy of all that one fit needs, so that it can run on another thread.</summary>
/// <param name="Returns">The window, oldest first.</param>
/// <param name="Bar">The length of the returns, if they are bars.</param>
/// <param name="Last">The state at which the window ends.</param>
/// <param name="Options">The model to fit.</param>
/// <param name="InForce">The parameters that the fit would replace.</param>
internal sealed record FitRequest(
    Observation[] Returns,
    Bar? Bar,
    StateId Last,
    FitOptions Options,
    ParameterSet? InForce
);
