using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Ingest;

/// <summary>One tick of a feed's record, or the reason why there is none in its place.</summary>
/// <param name="Decoded">The tick or the refusal.</param>
/// <param name="Record">The record that it came in.</param>
/// <param name="Index">Its place among the ticks of that record.</param>
/// <param name="SentAt">When the record was sent, as far as that is known.</param>
internal sealed record Arrival(Decoded Decoded, Received Record, int Index, DateTime SentAt);
