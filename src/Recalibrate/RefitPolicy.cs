using RegimeMonitor.Models;

namespace RegimeMonitor.Recalibrate;

/// <summary>What is fitted for a symbol, and when.</summary>
internal sealed record RefitPolicy
{
    /// <summary>A window is checkpointed whole, and every fit reads all of it.</summary>
    public const int MaxWindow = 50_000;

    private const int UsualWindow = 2500;

    // About sixty trading days, which a time-of-day profile and a change of regime both need.
    private static readonly TimeSpan IntradaySpan = TimeSpan.FromDays(90);

    public FitOptions Model { get; init; } = new();

    /// <summary>By default 2,500 returns, or more where they are intraday.</summary>
    public int? Window { get; init; }

    public int MinReturns { get; init; } = 250;

    public int Every { get; init; } = 250;

    /// <summary>After this long, one new return is enough for a refit.</summary>
    public TimeSpan Age { get; init; } = TimeSpan.FromDays(7);

    /// <summary>How many returns to keep, of a window that has so many over so long. Those of a few seconds would never reach the days.</summary>
    public int Keep(int count, TimeSpan span) =>
        Window
        ?? (
            span < count * TimeSpan.FromSeconds(50) ? UsualWindow
            : span < IntradaySpan ? MaxWindow
            : Math.Max(UsualWindow, count - 1)
        );
}
