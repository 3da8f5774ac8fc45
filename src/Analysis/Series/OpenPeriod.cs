namespace RegimeMonitor.Analysis.Series;

/// <summary>One session on one date, in UTC. Both of its ends are inside it.</summary>
internal readonly record struct OpenPeriod(DateTime Opens, DateTime Closes)
{
    public static OpenPeriod Always { get; } = new(DateTime.MinValue, DateTime.MaxValue);
}
