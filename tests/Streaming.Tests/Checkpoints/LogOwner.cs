using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Checkpoints;

/// <summary>An owner of a <see cref="MemoryLog"/>, which can be frozen in the middle of a checkpoint.</summary>
internal sealed class LogOwner
{
    private const string Settings = "{}";

    private readonly MemoryLog log;
    private readonly CheckpointPlanner planner;
    private readonly List<LogRecord> unsent = [];

    /// <summary>Claims the log, and restores its last checkpoint.</summary>
    public LogOwner(MemoryLog log)
    {
        this.log = log;
        var claimOffset = log.Records.Count;
        log.Append(new LogRecord(CheckpointKey.Claim, CheckpointFormat.Claim));

        var found = log.Read(compacted: true);
        Store = Number.Open(found.Latest()?.Snapshot ?? Snapshot.Empty(Settings));
        var settings = CommonState.EncodeSettings(Settings);
        planner = new CheckpointPlanner(found.GenerationOf(claimOffset), found.Keys, settings, eviction: null);
    }

    public SymbolStore<Number> Store { get; }

    public byte[] Shared { get; set; } = [];

    /// <summary>The records of the next checkpoint, in the order in which they are to be written.</summary>
    public List<LogRecord> Plan()
    {
        var marker = new Marker
        {
            InputOffset = 0,
            OutputOffsets = new Dictionary<Topic, long>(),
            PartitionCount = 1,
        };
        var plan = planner.Plan(Store, Shared, marker);
        var records = plan.Symbols.Append(plan.Marker).Select(record => new LogRecord($"{record.Key}", record.Value));
        var tombstones = plan.Obsolete.Select(key => new LogRecord($"{key}", Value: null));
        return [.. records, .. tombstones];
    }

    /// <summary>
    /// Plans a checkpoint, writes a share of the records that are waiting, and keeps the rest for the next call.
    /// Returns the records that it wrote.
    /// </summary>
    public List<LogRecord> Write(double share)
    {
        unsent.AddRange(Plan());
        var written = unsent[..(int)(share * unsent.Count)];
        unsent.RemoveRange(0, written.Count);
        log.Append(written);
        return written;
    }
}
