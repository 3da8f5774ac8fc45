using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Web.Board;

/// <summary>The latest alerts, each once. Partitions are read in any order, so it sorts them by when they were published.</summary>
internal sealed class AlertLog
{
    public const int Capacity = 5000;

    private readonly SortedDictionary<(long Timestamp, long Version), Alert> newestFirst = new(
        Comparer<(long, long)>.Create((a, b) => b.CompareTo(a))
    );
    private readonly HashSet<string> ids = [];

    public IEnumerable<Alert> NewestFirst => newestFirst.Values;

    public bool Add(Alert alert, long timestamp, long version)
    {
        if (!ids.Add(alert.Id))
        {
            return false;
        }

        newestFirst[(timestamp, version)] = alert;
        foreach (
            var (key, old) in newestFirst.Count > Capacity + Capacity / 4 ? newestFirst.Skip(Capacity).ToList() : []
        )
        {
            newestFirst.Remove(key);
            ids.Remove(old.Id);
        }

        return true;
    }

    public IEnumerable<Alert> Since(long version) =>
        newestFirst
            .Where(entry => entry.Key.Version > version)
            .OrderBy(entry => entry.Key.Version)
            .Select(entry => entry.Value);
}
