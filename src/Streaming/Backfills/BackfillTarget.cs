using RegimeMonitor.Analysis.Backfills;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Models;

namespace RegimeMonitor.Streaming.Backfills;

/// <summary>A symbol or a basket that is to get a new history.</summary>
/// <param name="Symbol">Its name.</param>
/// <param name="Rules">The monitor's rules for it.</param>
/// <param name="Build">Makes the history, given the returns that it has now.</param>
internal sealed record BackfillTarget(string Symbol, FilterRules Rules, Func<Observation[], NewHistory> Build);
