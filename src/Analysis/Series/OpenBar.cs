using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A live bar as it stands, without a range.</summary>
/// <param name="SoFar">What its return would be if it closed now.</param>
/// <param name="ClosesAt">When it will.</param>
internal readonly record struct OpenBar(Observation SoFar, DateTime ClosesAt);
