namespace RegimeMonitor.Streaming.Stages;

/// <summary>The last so many values. It takes memory only as it fills.</summary>
internal sealed class RollingWindow<T>(int capacity)
{
    private T[] items = [];
    private int oldest;

    public int Count { get; private set; }

    public static RollingWindow<T> Of(int capacity, T[] values)
    {
        var kept = values.Length > capacity ? values[^capacity..] : values;
        return new RollingWindow<T>(capacity) { items = kept, Count = kept.Length };
    }

    public void Add(T value)
    {
        if (Count == capacity)
        {
            items[oldest] = value;
            oldest = (oldest + 1) % capacity;
            return;
        }

        if (Count == items.Length)
        {
            Array.Resize(ref items, Math.Min(capacity, Math.Max(16, 2 * Count)));
        }

        items[Count++] = value;
    }

    /// <summary>Oldest first.</summary>
    public T[] ToArray() => [.. items.AsSpan(oldest, Count - oldest), .. items.AsSpan(0, oldest)];
}
