using RegimeMonitor.Streaming.Checkpoints;

namespace RegimeMonitor.Streaming.Tests.Checkpoints;

/// <summary>A record of a <see cref="MemoryLog"/>. A null value makes it a tombstone.</summary>
internal sealed record LogRecord(string Key, byte[]? Value);

/// <summary>One partition of a checkpoint topic, in which a record's index is its offset.</summary>
internal sealed class MemoryLog
{
    private readonly List<LogRecord> records = [];

    public IReadOnlyList<LogRecord> Records => records;

    public void Append(params IEnumerable<LogRecord> more) => records.AddRange(more);

    /// <summary>What a mirror or a restore gives: the records that compaction left, numbered afresh.</summary>
    public MemoryLog Copy()
    {
        var copy = new MemoryLog();
        copy.Append(Compact().OrderBy(entry => entry.Index).Select(entry => entry.Item));
        return copy;
    }

    /// <summary>Reads the log as it was written, or as compaction would leave it.</summary>
    public CheckpointLog Read(bool compacted)
    {
        var read = new CheckpointLog("the log");
        var kept = compacted ? Compact() : records.Index();
        foreach (var (offset, record) in kept)
        {
            read.Add(offset, record.Key, record.Value);
        }

        return read;
    }

    private IEnumerable<(int Index, LogRecord Item)> Compact()
    {
        var lastOfEachKey = records.Index().GroupBy(entry => entry.Item.Key, (_, entries) => entries.Last());
        return lastOfEachKey.Where(entry => entry.Item.Value is not null);
    }
}
