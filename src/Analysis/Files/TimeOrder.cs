namespace RegimeMonitor.Analysis.Files;

/// <summary>Works on sequences that are ordered by time.</summary>
internal static class TimeOrder
{
    /// <summary>Whether more of the steps from one time to the next go back than go forward.</summary>
    public static bool IsNewestFirst(IEnumerable<DateTime> times) =>
        times.Zip(times.Skip(1), (time, next) => next.CompareTo(time)).Sum() < 0;
}
