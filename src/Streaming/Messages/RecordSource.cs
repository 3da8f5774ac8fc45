namespace RegimeMonitor.Streaming.Messages;

/// <summary>Where a record is on the cluster.</summary>
internal sealed record RecordSource(string Topic, int Partition, long Offset);
