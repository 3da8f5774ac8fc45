using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Web.Board;

/// <summary>What has changed on the board since a reader last looked.</summary>
/// <param name="Version">The board's version, to pass to the next call of <see cref="MarketBoard.Since"/>.</param>
/// <param name="States">The latest state of each symbol that has changed.</param>
/// <param name="Previews">The latest preview of each open bar that has changed.</param>
/// <param name="Alerts">The new alerts, in the order of their arrival.</param>
internal sealed record BoardChanges(
    long Version,
    List<RegimeState> States,
    List<RegimeState> Previews,
    List<Alert> Alerts
);
