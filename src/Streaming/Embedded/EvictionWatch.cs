namespace RegimeMonitor.Streaming.Embedded;

/// <summary>
/// Where Kafka would compact a partition, the embedded broker drops its oldest records. This follows what is written to
/// one partition, and tells which keys have to be written again if they are to stay.
/// </summary>
internal sealed class EvictionWatch
{
    // A key is at risk once this much has been written after it, which is a fifth of what a partition keeps.
    private const long MaxBytesSinceWritten = 1024 * 1024;

    // This is an allowance for what the broker stores beside each value.
    private const int RecordOverheadBytes = 100;

    private readonly Dictionary<string, long> writtenAt = [];
    private long totalBytes;

    /// <summary>Notes a record that has to stay.</summary>
    public void Wrote(string key, int bytes)
    {
        writtenAt[key] = totalBytes;
        WroteOther(bytes);
    }

    /// <summary>Notes a record that takes up room but need not stay.</summary>
    public void WroteOther(int bytes) => totalBytes += bytes + RecordOverheadBytes;

    public void Forget(string key) => writtenAt.Remove(key);

    public List<string> AtRisk() =>
        [.. writtenAt.Where(entry => totalBytes - entry.Value > MaxBytesSinceWritten).Select(entry => entry.Key)];
}
