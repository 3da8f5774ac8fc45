namespace RegimeMonitor.Stages.Tests.Stored;

/// <summary>A record of a topic, as one line of a sample holds it.</summary>
internal sealed record StoredRecord(long Offset, string? Key, byte[]? Value);
