using System.Reactive.Concurrency;
using System.Reactive.Linq;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>The operators that any stage may need.</summary>
internal static class StageOperators
{
    public static IObservable<Received> From(this IObservable<StageInput> inputs, Topic topic) =>
        inputs.OfType<Received>().Where(record => record.Topic == topic);

    public static IObservable<T> WhereNotNull<T>(this IObservable<T?> source)
        where T : class => source.Where(item => item is not null)!;

    /// <summary>Hands on what the records hold, and rejects each record that holds nothing of the kind.</summary>
    public static IObservable<OutputRecord> Decode<T>(
        this IObservable<Received> records,
        Func<Received, T?> tryDecode,
        Func<Received, Rejection> reject,
        Func<IObservable<T>, IObservable<OutputRecord>> then
    )
        where T : class =>
        records
            .Select(record => (Record: record, Decoded: tryDecode(record)))
            .Publish(attempts =>
                Observable.Merge(
                    then(attempts.Select(attempt => attempt.Decoded).WhereNotNull()),
                    attempts
                        .Where(attempt => attempt.Decoded is null)
                        .Select(attempt => OutputRecord.Rejected(reject(attempt.Record)))
                )
            );

    /// <summary>A branch that changes state and publishes nothing.</summary>
    public static IObservable<OutputRecord> Effect<T>(this IObservable<T> source, Action<T> effect) =>
        source.Do(effect).SelectMany(_ => Array.Empty<OutputRecord>());

    /// <summary>
    /// Gives the time at once, and again whenever the period has passed since the last time. Unlike Rx's own
    /// <c>Interval</c>, it does not make up for the turns that a busy loop has missed.
    /// </summary>
    public static IObservable<DateTime> Every(this IScheduler clock, TimeSpan period)
    {
        var first = Observable.Timer(TimeSpan.Zero, clock);
        var later = Observable.Timer(period, clock).Repeat();
        return first.Concat(later).Select(_ => clock.UtcNow());
    }

    public static DateTime UtcNow(this IScheduler clock) => clock.Now.UtcDateTime;
}
