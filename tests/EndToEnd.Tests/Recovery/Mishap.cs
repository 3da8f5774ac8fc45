namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>What can happen to a <see cref="SessionFeed"/> on one day.</summary>
internal enum Mishap
{
    None,

    /// <summary>A wrong price inside the bar, which the next tick takes back.</summary>
    BadPrint,

    /// <summary>A wrong last price, which the next day's return heals.</summary>
    WrongClose,

    /// <summary>A real fall inside the bar, far through the CTE.</summary>
    Crash,

    /// <summary>A split that the day's first tick tells of.</summary>
    MarkedSplit,
}
