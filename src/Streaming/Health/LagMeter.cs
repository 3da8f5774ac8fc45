using RegimeMonitor.Streaming.Loop;

namespace RegimeMonitor.Streaming.Health;

/// <summary>
/// Keeps the lag of each partition that a loop reads. The loop says how far it has got, and another thread asks the
/// broker for the ends, so the lag grows even while the loop is stuck.
/// </summary>
internal sealed class LagMeter(StageContext context)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(2);

    private readonly Dictionary<int, Standing> standings = [];

    /// <summary>Notes what the loop knows. It returns the partition's end, which is negative until known.</summary>
    /// <param name="partition">The partition, which is measured from now on.</param>
    /// <param name="position">The offset before which all input has its output out.</param>
    /// <param name="end">The end that the loop's consumer last heard of.</param>
    public long Note(int partition, long position, long end)
    {
        lock (standings)
        {
            var knownEnd = standings.TryGetValue(partition, out var before) ? Math.Max(before.End, end) : end;
            Set(partition, new Standing(position, knownEnd));
            return knownEnd;
        }
    }

    public void Forget(int partition)
    {
        lock (standings)
        {
            standings.Remove(partition);
            context.Metrics.RemoveLag(context.InputName, partition);
        }
    }

    /// <summary>Asks the broker where the partitions end. If it does not answer, the last ends stand.</summary>
    public void Measure()
    {
        List<int> partitions;
        lock (standings)
        {
            partitions = [.. standings.Keys];
        }

        var ends = context.Cluster.TryEnds(context.InputName, partitions, Timeout);
        lock (standings)
        {
            foreach (var (partition, end) in ends)
            {
                if (standings.TryGetValue(partition, out var before) && end > before.End)
                {
                    Set(partition, before with { End = end });
                }
            }
        }
    }

    private void Set(int partition, Standing standing)
    {
        standings[partition] = standing;
        context.Metrics.SetLag(context.InputName, partition, Math.Max(0, standing.End - standing.Position));
    }

    private readonly record struct Standing(long Position, long End);
}
