namespace RegimeMonitor.Models;

/// <summary>A return, and when it ended.</summary>
/// <param name="Time">In UTC.</param>
/// <param name="Value">The return.</param>
public readonly record struct TimedReturn(DateTime Time, double Value);
