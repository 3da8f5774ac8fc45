using System.Reactive.Concurrency;
using System.Reactive.Linq;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Ingest;

/// <summary>
/// Reads one feed. It writes each valid tick to the journal, and a rejection for everything else. It keeps no state, so
/// it is its own pipeline for every partition.
/// </summary>
/// <param name="maxFuture">How far a tick's time may be ahead of its record's timestamp.</param>
/// <param name="journalPartitions">How many partitions the journal has. Each is told of a loss.</param>
/// <param name="wallClock">Stands in for a record's timestamp that is missing, or is itself in the future.</param>
internal sealed class IngestStage(TimeSpan maxFuture, int journalPartitions, TimeProvider wallClock) : IStage, IPipeline
{
    public Topology Topology { get; init; } = Topologies.Ingest;

    /// <summary>Set for a topic whose messages have a shape of their own.</summary>
    public FeedMapping? Mapping { get; init; }

    /// <summary>The zone in which a symbol's times are read if they have no offset.</summary>
    public BySymbol<TimeZoneInfo> Zones { get; init; } = TimeZoneInfo.Utc;

    /// <summary>For each symbol, the baskets that it is a member or a factor of.</summary>
    public ILookup<string, string> Baskets { get; init; } = Array.Empty<string>().ToLookup(name => name);

    public IgnoredMembers? IgnoredMembers { get; init; }

    public IPipeline Open(Snapshot snapshot) => this;

    public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs, IScheduler clock) =>
        Observable.Merge(
            inputs
                .OfType<Received>()
                .DecodeTicks(Mapping, Zones.For, wallClock)
                .RefuseFuture(maxFuture)
                .CopyToBaskets(Baskets)
                .ToJournalOrRejections(),
            inputs.OfType<InputLost>().SelectMany(TellEveryPartition)
        );

    public void Published(OutputRecord record)
    {
        if (record.Message is TickArrived { Tick: { Ignored: not OptionalMembers.None, Member: null } tick })
        {
            IgnoredMembers?.Count(tick.Ignored);
        }
    }

    /// <summary>The lost ticks could have been those of any symbol.</summary>
    private IEnumerable<OutputRecord> TellEveryPartition(InputLost loss)
    {
        var entry = new TicksLost(loss.Topic, loss.Partition, loss.TopicIsNew);
        for (var partition = 0; partition < journalPartitions; partition++)
        {
            yield return new OutputRecord(Topic.Journal, Key: null, entry) { Partition = partition };
        }
    }
}
