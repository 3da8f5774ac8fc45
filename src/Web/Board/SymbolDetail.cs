using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Web.Board;

// The API's OpenAPI document publishes this type's documentation comment.

/// <summary>A symbol's latest state and open bar, with the parameters in force and when they were announced.</summary>
/// <param name="Symbol">The symbol's name.</param>
/// <param name="State">The latest state. It is absent only while the symbol's first bar is open.</param>
/// <param name="Preview">The open bar, if the symbol has previews and its price has moved since the last state.</param>
/// <param name="Stale">Whether the symbol's feed has gone quiet.</param>
/// <param name="Parameters">The parameters in force.</param>
/// <param name="AdoptedAt">When the parameters were announced.</param>
/// <param name="Calibration">What became of the recent forecasts.</param>
internal sealed record SymbolDetail(
    string Symbol,
    RegimeState? State,
    RegimeState? Preview,
    bool Stale,
    FitDocument? Parameters,
    DateTime? AdoptedAt,
    CalibrationDetail? Calibration
)
{
    /// <summary>Whether the symbol contains the text, in any case. An absent or blank search matches all.</summary>
    public bool Matches(string? search) => Symbol.Contains(search?.Trim() ?? "", StringComparison.OrdinalIgnoreCase);
}
