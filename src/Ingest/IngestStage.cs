using System.Reactive.Linq;
using System.Text;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Ingest;

/// <summary>Feed messages in; valid ticks to the journal, and the rest to the rejections. It keeps no state.</summary>
/// <param name="maxFuture">How far a tick's time may be ahead of its record's timestamp.</param>
/// <param name="journalPartitions">A loss is announced to each.</param>
/// <param name="clock">Stands in for a record timestamp that is missing, or is itself in the future.</param>
internal sealed class IngestStage(TimeSpan maxFuture, int journalPartitions, TimeProvider clock) : IStage, IPipeline
{
    private const int PayloadBytes = 512;

    private Func<string, TimeZoneInfo>? zoneOf;

    public Topology Topology { get; init; } = Topologies.Ingest;

    /// <summary>For a topic whose messages are not ticks.</summary>
    public FeedMapping? Mapping { get; init; }

    /// <summary>Those of times without an offset.</summary>
    public BySymbol<TimeZoneInfo> Zones { get; init; } = TimeZoneInfo.Utc;

    /// <summary>For each symbol, the baskets that it is a member or a factor of.</summary>
    public ILookup<string, string> Baskets { get; init; } = Array.Empty<string>().ToLookup(name => name);

    public IPipeline Open(Snapshot snapshot) => this;

    public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs) =>
        Observable.Merge(inputs.OfType<Received>().SelectMany(Admit), inputs.OfType<InputLost>().SelectMany(Announce));

    private IEnumerable<OutputRecord> Admit(Received record)
    {
        var now = clock.GetUtcNow().ToUnixTimeMilliseconds();
        var sent = DateTimeOffset
            .FromUnixTimeMilliseconds(record.Timestamp > 0 ? Math.Min(record.Timestamp, now) : now)
            .UtcDateTime;
        return Mapping is null
            ? AlsoToBaskets(
                Route(TickDecoder.Decode(record.Value, record.Key, sent, zoneOf ??= Zones.For), 0, record, sent)
            )
            : AdmitMapped(Mapping, record, sent);
    }

    private IEnumerable<OutputRecord> AdmitMapped(FeedMapping mapping, Received record, DateTime sent) =>
        mapping
            .Decode(record.Value, record.Key, message => TickDecoder.Decode(message, record.Key, sent, Zones.For))
            .SelectMany((decoded, index) => AlsoToBaskets(Route(decoded, index, record, sent)));

    private IEnumerable<OutputRecord> AlsoToBaskets(OutputRecord record) =>
        record.Message is TickArrived { Tick: var tick } arrived && Baskets.Contains(tick.Symbol)
            ? Baskets[tick.Symbol]
                .Select(basket => new OutputRecord(
                    Topic.Journal,
                    basket,
                    arrived with
                    {
                        Tick = tick with { Symbol = basket, Member = tick.Symbol },
                    }
                ))
                .Prepend(record)
            : [record];

    private OutputRecord Route(Decoded decoded, int index, Received record, DateTime sent)
    {
        var (tick, rejection) = decoded;
        if (tick is not null && tick.Time - sent <= maxFuture)
        {
            return new OutputRecord(
                Topic.Journal,
                tick.Symbol,
                new TickArrived(tick, record.Source, record.Timestamp) { Index = index }
            );
        }

        // Accepted, one tick from the future would make all that follow it late.
        rejection ??= new Refusal(
            RejectionReasons.Future,
            $"its time {Times.Format(tick!.Time)} is more than {maxFuture} after it was sent, at {Times.Format(sent)}"
        )
        {
            Symbol = tick.Symbol,
        };
        var payload = record.Value is { } value
            ? Encoding.UTF8.GetString(value, 0, Math.Min(value.Length, PayloadBytes))
            : null;
        return OutputRecord.Rejected(Rejection.Of(rejection, record.Source) with { Payload = payload });
    }

    private IEnumerable<OutputRecord> Announce(InputLost loss) =>
        Enumerable
            .Range(0, journalPartitions)
            .Select(partition => new OutputRecord(
                Topic.Journal,
                null,
                new TicksLost(loss.Topic, loss.Partition, loss.TopicIsNew)
            )
            {
                Partition = partition,
            });
}
