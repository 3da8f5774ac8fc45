using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Web.Board;

/// <summary>
/// The latest alerts, each once. Partitions are read in any order, so it sorts the alerts by when they were published.
/// </summary>
internal sealed class AlertLog
{
    public const int Capacity = 5000;

    // A quarter more may gather, so that old alerts are removed in batches.
    private const int MostBeforeTrimming = Capacity + Capacity / 4;

    private static readonly Comparer<(long, long)> Descending = Comparer<(long, long)>.Create((a, b) => b.CompareTo(a));

    private readonly SortedDictionary<(long Timestamp, long Version), Alert> newestFirst = new(Descending);
    private readonly HashSet<string> ids = [];

    public IEnumerable<Alert> NewestFirst => newestFirst.Values;

    /// <summary>Returns false for an alert that is already in the log.</summary>
    /// <param name="alert">The alert.</param>
    /// <param name="timestamp">When it was published.</param>
    /// <param name="version">The board's version when it arrived.</param>
    public bool Add(Alert alert, long timestamp, long version)
    {
        if (!ids.Add(alert.Id))
        {
            return false;
        }

        newestFirst[(timestamp, version)] = alert;
        if (newestFirst.Count > MostBeforeTrimming)
        {
            RemoveOldest();
        }

        return true;
    }

    /// <summary>The alerts that arrived after this version of the board, in the order of their arrival.</summary>
    public IEnumerable<Alert> Since(long version) =>
        newestFirst
            .Where(entry => entry.Key.Version > version)
            .OrderBy(entry => entry.Key.Version)
            .Select(entry => entry.Value);

    private void RemoveOldest()
    {
        var surplus = newestFirst.Skip(Capacity).ToList();
        foreach (var (key, alert) in surplus)
        {
            newestFirst.Remove(key);
            ids.Remove(alert.Id);
        }
    }
}
