namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>A set of ids that forgets the oldest once it is full.</summary>
internal sealed class RecentIds(int capacity)
{
    private readonly HashSet<string> ids = [];
    private readonly Queue<string> oldestFirst = [];

    public bool Contains(string id) => ids.Contains(id);

    public void Add(string id)
    {
        ids.Add(id);
        oldestFirst.Enqueue(id);
        if (oldestFirst.Count > capacity)
        {
            ids.Remove(oldestFirst.Dequeue());
        }
    }
}
