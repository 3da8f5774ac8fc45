namespace RegimeMonitor.Streaming.Kafka;

/// <summary>A promise that every tick which the broker had at a certain time is in the journal.</summary>
/// <param name="Since">The time since which Ingest and the broker have kept up without a break.</param>
/// <param name="At">The time for which the promise holds.</param>
/// <param name="JournalEnds">For each partition of the journal, an offset that those ticks are all below.</param>
internal sealed record Watermark(DateTime Since, DateTime At, IReadOnlyDictionary<int, long> JournalEnds)
{
    /// <summary>The time one grace period ago, or null unless Ingest has been reading for all of it.</summary>
    public DateTime? CutoffFor(TimeSpan grace) => Since <= At - grace ? At - grace : null;
}
