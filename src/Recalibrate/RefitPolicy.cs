using RegimeMonitor.Models;

namespace RegimeMonitor.Recalibrate;

/// <summary>What is fitted for a symbol, and when.</summary>
internal sealed record RefitPolicy
{
    /// <summary>The limit is there because a window is checkpointed whole, and every fit reads all of it.</summary>
    public const int MaxWindow = 50_000;

    public const int DefaultEvery = 250;

    private const int UsualWindow = 2500;

    // About sixty trading days, which a time-of-day profile and a change of regime both need.
    private static readonly TimeSpan IntradaySpan = TimeSpan.FromDays(90);

    // With returns closer than this, even the largest window would fall far short of that span.
    private static readonly TimeSpan ShortestIntradayStep = TimeSpan.FromSeconds(50);

    public FitOptions Model { get; init; } = new();

    /// <summary>How many returns are fitted. By default it is 2,500, or more where they are intraday.</summary>
    public int? Window { get; init; }

    /// <summary>How many returns the first fit waits for.</summary>
    public int MinReturns { get; init; } = 250;

    /// <summary>How many new returns make a refit due.</summary>
    public int Every { get; init; } = DefaultEvery;

    /// <summary>After this long, one new return is enough for a refit.</summary>
    public TimeSpan Age { get; init; } = TimeSpan.FromDays(7);

    /// <summary>How many returns a window may keep, when it has this many over this span and gains one more.</summary>
    public int Keep(int count, TimeSpan span)
    {
        if (Window is { } chosen)
        {
            return chosen;
        }

        if (span < count * ShortestIntradayStep)
        {
            return UsualWindow;
        }

        // The window grows until it covers the span. Beyond that it shrinks by one return at a time.
        return span < IntradaySpan ? MaxWindow : Math.Max(UsualWindow, count - 1);
    }
}
