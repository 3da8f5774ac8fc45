using RegimeMonitor.Models;

namespace RegimeMonitor.Recalibrate;

/// <summary>What is fitted for a symbol, and when.</summary>
internal sealed record RefitPolicy
{
    /// <summary>A window must fit in one Kafka record.</summary>
    public const int MaxWindow = 50_000;

    public FitOptions Model { get; init; } = new();

    public int Window { get; init; } = 2500;

    public int MinReturns { get; init; } = 250;

    public int Every { get; init; } = 250;

    /// <summary>After this long, one new return is enough for a refit.</summary>
    public TimeSpan Age { get; init; } = TimeSpan.FromDays(7);
}
