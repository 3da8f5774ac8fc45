using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Reports;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Draws open bars: the move so far against the VaR and the CTE, and the time to the close.</summary>
internal static class OpenBarTable
{
    public static Table Empty() => Screen.Table("Open bar", "So far", "VaR", "CTE", "Past", "Closes in");

    public static IRenderable[] CellsOf(RegimeState preview, DateTime now)
    {
        var limits = LimitsAhead(preview);
        return
        [
            new Text(SymbolTable.Printable(preview.Symbol)),
            new Text(Percent.Format(preview.JudgedReturn)),
            new Text(limits is null ? "" : Percent.Format(limits.ValueAtRisk)),
            new Text(limits is null ? "" : Percent.Format(limits.Cte)),
            LimitPassed(preview),
            new Text(TimeLeft(preview.ClosesAt - now)),
        ];
    }

    /// <summary>A rise is set against the upper tail, where that is forecast.</summary>
    private static RiskFigures? LimitsAhead(RegimeState preview) =>
        preview is { JudgedReturn: > 0, Previous.Upper: { } upper } ? upper : preview.Previous;

    private static Text LimitPassed(RegimeState preview) =>
        preview switch
        {
            { CteBreach: true } or { UpperCteBreach: true } => new Text("CTE", Color.Red),
            { VarBreach: true } or { UpperVarBreach: true } => new Text("VaR", Color.Yellow),
            _ => new Text(""),
        };

    /// <summary>A bar that has ended stays open while it waits for late ticks.</summary>
    private static string TimeLeft(TimeSpan? left) =>
        left switch
        {
            { TotalDays: >= 1 } time => $"{time.Days} d {time.Hours} h",
            { TotalHours: >= 1 } time => $"{time.Hours} h {time.Minutes} min",
            { TotalMinutes: >= 1 } time => $"{time.Minutes} min {time.Seconds} s",
            { Ticks: > 0 } time => $"{time.Seconds} s",
            _ => "closing",
        };
}
