using RegimeMonitor.Models;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>A symbol's latest returns. It takes memory only as it fills.</summary>
internal sealed class ReturnWindow
{
    private Queue<TimedReturn> returns = [];

    public int Count => returns.Count;

    /// <summary>From the oldest return to <paramref name="time"/>.</summary>
    public TimeSpan SpanTo(DateTime time) => returns.TryPeek(out var oldest) ? time - oldest.Time : TimeSpan.Zero;

    public void Add(TimedReturn value, int keep)
    {
        Trim(keep - 1);
        if (returns.Count == returns.Capacity)
        {
            // Left to itself the queue would double, and waste up to half.
            returns.TrimExcess(Math.Max(16, Math.Min(keep, returns.Count + returns.Count / 2)));
        }

        returns.Enqueue(value);
    }

    public void Trim(int keep)
    {
        while (returns.Count > keep)
        {
            returns.Dequeue();
        }
    }

    /// <summary>Oldest first.</summary>
    public TimedReturn[] ToArray() => [.. returns];

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Array.ConvertAll(ToArray(), entry => entry.Value));

        // A step between times that repeats the one before takes a single byte.
        var (step, before) = (0L, 0L);
        foreach (var (time, _) in returns)
        {
            writer.Write7BitEncodedInt64((time.Ticks - before) ^ step);
            (step, before) = (time.Ticks - before, time.Ticks);
        }
    }

    public static ReturnWindow Read(BinaryReader reader)
    {
        var (step, ticks) = (0L, 0L);
        DateTime NextTime() => new(ticks += step ^= reader.Read7BitEncodedInt64(), DateTimeKind.Utc);
        return new ReturnWindow { returns = new(Array.ConvertAll(reader.ReadArray<double>(), value => new TimedReturn(NextTime(), value))) };
    }
}
