using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>Works on sequences that are ordered by time.</summary>
internal static class TimeOrder
{
    /// <summary>Merges the ticks of several series, each in time order, into one sequence in time order.</summary>
    public static IEnumerable<Tick> Merge(IEnumerable<IEnumerable<Tick>> all) => Merge(all, tick => tick.Time);

    /// <summary>Merges sequences that are each in time order. A tie goes to the earlier sequence.</summary>
    public static IEnumerable<T> Merge<T>(IEnumerable<IEnumerable<T>> all, Func<T, DateTime> timeOf)
    {
        var queue = new PriorityQueue<IEnumerator<T>, (DateTime Time, int Sequence)>();
        foreach (var (index, sequence) in all.Index())
        {
            EnqueueNext(sequence.GetEnumerator(), index);
        }

        while (queue.TryDequeue(out var earliest, out var place))
        {
            yield return earliest.Current;
            EnqueueNext(earliest, place.Sequence);
        }

        void EnqueueNext(IEnumerator<T> items, int sequence)
        {
            if (items.MoveNext())
            {
                queue.Enqueue(items, (timeOf(items.Current), sequence));
            }
        }
    }

    /// <summary>Whether more of the steps from one time to the next go back than go forward.</summary>
    public static bool IsNewestFirst(IEnumerable<DateTime> times) =>
        times.Zip(times.Skip(1), (time, next) => next.CompareTo(time)).Sum() < 0;
}
