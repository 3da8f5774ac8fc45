namespace RegimeMonitor.Streaming.Admin;

/// <summary>What the start has found out about the monitor's topics.</summary>
/// <param name="Partitions">The partition count that they share.</param>
/// <param name="MinInSync">The <c>min.insync.replicas</c> of each topic for which it is known, by name.</param>
internal sealed record TopicLayout(int Partitions, IReadOnlyDictionary<string, int> MinInSync);
