using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Streaming.Backfills;

/// <summary>How one symbol's backfill has ended.</summary>
internal sealed record BackfillResult(string Symbol)
{
    /// <summary>The length of its new history, or null if it has kept the old one.</summary>
    public long? Returns { get; init; }

    /// <summary>The announcement of the parameters that it has, if it has any.</summary>
    public FitDocument? Parameters { get; init; }

    /// <summary>Why it has kept its old history, or else why it has no fit of the new one.</summary>
    public string? Reason { get; init; }
}
