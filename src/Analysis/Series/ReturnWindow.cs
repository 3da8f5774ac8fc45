using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A symbol's latest returns. It takes memory only as it fills.</summary>
internal sealed class ReturnWindow
{
    private const int FirstCapacity = 16;

    private Queue<(DateTime Time, double Value)> returns = [];

    // The columns behind each return are kept apart, so that only a basket pays for them.
    private Queue<(double[] Members, double[] Factors)>? columns;

    public int Count => returns.Count;

    public static ReturnWindow Read(BinaryReader reader)
    {
        var values = reader.ReadArray<double>();
        var window = new ReturnWindow { returns = new(values.Length) };
        var times = default(TimeSteps);
        foreach (var value in values)
        {
            window.returns.Enqueue((times.Read(reader), value));
        }

        var hasColumns = reader.ReadBoolean();
        if (hasColumns)
        {
            window.columns = new(values.Length);
            for (var i = 0; i < values.Length; i++)
            {
                var members = reader.ReadArray<double>();
                var factors = reader.ReadArray<double>();
                window.columns.Enqueue((members, factors));
            }
        }

        return window;
    }

    /// <summary>The time from the oldest return to <paramref name="time"/>.</summary>
    public TimeSpan SpanTo(DateTime time) => returns.TryPeek(out var oldest) ? time - oldest.Time : TimeSpan.Zero;

    /// <summary>Adds a return, and drops the oldest so that at most <paramref name="keep"/> are left.</summary>
    public void Add(Observation value, int keep)
    {
        Trim(keep - 1);
        if (returns.Count == returns.Capacity)
        {
            // Left to itself the queue would double, and waste up to half. TrimExcess can also grow it.
            var grown = Math.Min(keep, returns.Count + returns.Count / 2);
            returns.TrimExcess(Math.Max(FirstCapacity, grown));
        }

        returns.Enqueue((value.Time, value.Return));
        if (value.Members is not [])
        {
            columns ??= [];
            columns.Enqueue((value.Members, value.Factors));
        }
    }

    public void Trim(int keep)
    {
        while (returns.Count > keep)
        {
            returns.Dequeue();
            columns?.Dequeue();
        }
    }

    /// <summary>The returns, oldest first.</summary>
    public Observation[] ToArray()
    {
        var plain = returns.Select(entry => new Observation(entry.Time, entry.Value));
        if (columns is null)
        {
            return [.. plain];
        }

        return [.. plain.Zip(columns, (one, row) => one with { Members = row.Members, Factors = row.Factors })];
    }

    public void Write(BinaryWriter writer)
    {
        var entries = returns.ToArray();
        writer.WriteArray(Array.ConvertAll(entries, entry => entry.Value));
        var times = default(TimeSteps);
        foreach (var entry in entries)
        {
            times.Write(writer, entry.Time);
        }

        writer.Write(columns is not null);
        if (columns is not null)
        {
            foreach (var (members, factors) in columns)
            {
                writer.WriteArray(members);
                writer.WriteArray(factors);
            }
        }
    }

    /// <summary>
    /// Stores a run of times by the bits in which each step differs from the step before it. Evenly spaced times then
    /// take one byte each.
    /// </summary>
    private struct TimeSteps
    {
        private long lastTicks;
        private long lastStep;

        public void Write(BinaryWriter writer, DateTime time)
        {
            var step = time.Ticks - lastTicks;
            writer.Write7BitEncodedInt64(step ^ lastStep);
            lastStep = step;
            lastTicks = time.Ticks;
        }

        public DateTime Read(BinaryReader reader)
        {
            var changedBits = reader.Read7BitEncodedInt64();
            lastStep ^= changedBits;
            lastTicks += lastStep;
            return new DateTime(lastTicks, DateTimeKind.Utc);
        }
    }
}
