using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Web.Board;

// The API's OpenAPI document publishes this type's documentation comment.

/// <summary>A symbol's latest state, with the parameters in force and when they were announced.</summary>
internal sealed record SymbolDetail(
    RegimeState State,
    bool Stale,
    FitDocument? Parameters,
    DateTime? AdoptedAt,
    CalibrationDetail? Calibration
)
{
    /// <summary>Whether the symbol contains the text, in any case. An absent or blank search matches all.</summary>
    public bool Matches(string? search) =>
        State.Symbol.Contains(search?.Trim() ?? "", StringComparison.OrdinalIgnoreCase);
}
