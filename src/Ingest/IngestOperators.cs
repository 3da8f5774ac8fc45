using System.Reactive.Linq;
using System.Text;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Ingest;

/// <summary>The operators that take a feed's record to the journal. A refusal passes through those after it.</summary>
internal static class IngestOperators
{
    // How much of a refused record its rejection quotes.
    private const int PayloadBytes = 512;

    /// <summary>Reads the ticks of each record. Only a mapped feed can have none or several in one.</summary>
    public static IObservable<Arrival> DecodeTicks(
        this IObservable<Received> records,
        FeedMapping? mapping,
        Func<string, TimeZoneInfo> zoneOf,
        TimeProvider wallClock
    ) =>
        mapping is null
            ? records.Select(record => DecodePlain(record, zoneOf, SentAt(record, wallClock)))
            : records.SelectMany(record => DecodeMapped(record, mapping, zoneOf, SentAt(record, wallClock)));

    /// <summary>If one tick from the future were accepted, all those that follow it would be late.</summary>
    public static IObservable<Arrival> RefuseFuture(this IObservable<Arrival> arrivals, TimeSpan maxFuture) =>
        arrivals.Select(arrival => RefuseIfFuture(arrival, maxFuture));

    /// <summary>A basket may live on another partition than its members, so it gets a copy of their ticks.</summary>
    public static IObservable<Arrival> CopyToBaskets(
        this IObservable<Arrival> arrivals,
        ILookup<string, string> baskets
    ) => baskets.Count == 0 ? arrivals : arrivals.SelectMany(arrival => WithCopies(arrival, baskets));

    public static IObservable<OutputRecord> ToJournalOrRejections(this IObservable<Arrival> arrivals) =>
        arrivals.Select(arrival => arrival.Decoded.Tick is { } tick ? ToJournal(tick, arrival) : ToRejection(arrival));

    private static DateTime SentAt(Received record, TimeProvider wallClock)
    {
        var now = wallClock.GetUtcNow().ToUnixTimeMilliseconds();
        var isBelievable = record.Timestamp > 0 && record.Timestamp <= now;
        return DateTimeOffset.FromUnixTimeMilliseconds(isBelievable ? record.Timestamp : now).UtcDateTime;
    }

    private static Arrival DecodePlain(Received record, Func<string, TimeZoneInfo> zoneOf, DateTime sentAt) =>
        new(TickDecoder.Decode(record.Value, record.Key, sentAt, zoneOf), record, Index: 0, sentAt);

    private static IEnumerable<Arrival> DecodeMapped(
        Received record,
        FeedMapping mapping,
        Func<string, TimeZoneInfo> zoneOf,
        DateTime sentAt
    )
    {
        var ticks = mapping.Decode(record.Value, record.Key, json =>
            TickDecoder.Decode(json, record.Key, sentAt, zoneOf)
        );
        return ticks.Select((decoded, index) => new Arrival(decoded, record, index, sentAt));
    }

    private static Arrival RefuseIfFuture(Arrival arrival, TimeSpan maxFuture)
    {
        if (arrival.Decoded.Tick is not { } tick || tick.Time - arrival.SentAt <= maxFuture)
        {
            return arrival;
        }

        var time = Times.Format(tick.Time);
        var sentAt = Times.Format(arrival.SentAt);
        var detail = $"its time {time} is more than {maxFuture} after it was sent, at {sentAt}";
        return arrival with { Decoded = Decoded.Refused(RejectionReasons.Future, detail, tick.Symbol) };
    }

    private static IEnumerable<Arrival> WithCopies(Arrival arrival, ILookup<string, string> baskets)
    {
        yield return arrival;
        if (arrival.Decoded.Tick is not { } tick)
        {
            yield break;
        }

        foreach (var basket in baskets[tick.Symbol])
        {
            var copy = tick with { Symbol = basket, Member = tick.Symbol };
            yield return arrival with
            {
                Decoded = Decoded.Of(copy),
            };
        }
    }

    private static OutputRecord ToJournal(Tick tick, Arrival arrival)
    {
        var entry = new TickArrived(tick, arrival.Record.Source, arrival.Record.Timestamp) { Index = arrival.Index };
        return new OutputRecord(Topic.Journal, tick.Symbol, entry);
    }

    private static OutputRecord ToRejection(Arrival arrival)
    {
        var value = arrival.Record.Value;
        var payload = value is null ? null : Encoding.UTF8.GetString(value, 0, Math.Min(value.Length, PayloadBytes));
        var rejection = Rejection.Of(arrival.Decoded.Refusal!, arrival.Record.Source);
        return OutputRecord.Rejected(rejection with { Payload = payload });
    }
}
