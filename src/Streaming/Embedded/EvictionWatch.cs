namespace RegimeMonitor.Streaming.Embedded;

/// <summary>
/// The embedded broker drops a partition's oldest records where Kafka would compact. This tells which keys have to be
/// written again to stay.
/// </summary>
internal sealed class EvictionWatch
{
    private const long MaxAge = 1 << 20;
    private const int RecordOverhead = 100;

    private readonly Dictionary<string, long> writtenAt = [];
    private long total;

    public void Wrote(string? key, int bytes)
    {
        if (key is not null)
        {
            writtenAt[key] = total;
        }

        total += bytes + RecordOverhead;
    }

    public void Forget(string key) => writtenAt.Remove(key);

    public List<string> AtRisk() =>
        [.. writtenAt.Where(entry => total - entry.Value > MaxAge).Select(entry => entry.Key)];
}
