using System.Collections;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A symbol's latest returns. It takes memory only as it fills.</summary>
internal sealed class ReturnWindow : IReadOnlyCollection<Observation>
{
    private const int FirstCapacity = 16;

    private Queue<(DateTime Time, double Value)> returns = [];

    // The columns behind each return are kept apart, so that only a basket pays for them.
    private Queue<(double[] Members, double[] Factors)>? columns;

    // Nor does a symbol pay for ranges until it has one. NaN stands for one that is not known.
    private Queue<double>? ranges;

    /// <summary>What a stored window has beside its times and values.</summary>
    [Flags]
    private enum Parts : byte
    {
        None = 0,
        Columns = 1,
        Ranges = 2,
    }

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

        var parts = (Parts)reader.ReadByte();
        if (parts.HasFlag(Parts.Columns))
        {
            window.columns = new(values.Length);
            for (var i = 0; i < values.Length; i++)
            {
                var members = reader.ReadArray<double>();
                var factors = reader.ReadArray<double>();
                window.columns.Enqueue((members, factors));
            }
        }

        if (parts.HasFlag(Parts.Ranges))
        {
            window.ranges = new(reader.ReadArray<double>());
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

        if (value.Range is not null)
        {
            ranges ??= new(Enumerable.Repeat(double.NaN, returns.Count));
        }

        returns.Enqueue((value.Time, value.Return));
        ranges?.Enqueue(value.Range ?? double.NaN);
        if (value.Members is not [])
        {
            columns ??= [];
            columns.Enqueue((value.Members, value.Factors));
        }
    }

    /// <summary>Adds a return, unless it heals the latest one. The two then become one.</summary>
    public void AddOrHeal(Observation value, bool heals, int keep)
    {
        if (!heals || Count == 0)
        {
            Add(value, keep);
            return;
        }

        var all = ToArray();
        all[^1] = BadPrints.Merge(all[^1], value);
        Trim(keep: 0);
        Array.ForEach(all, observation => Add(observation, keep: all.Length));
    }

    public void Trim(int keep)
    {
        while (returns.Count > keep)
        {
            returns.Dequeue();
            columns?.Dequeue();
            ranges?.Dequeue();
        }
    }

    /// <summary>Gives the returns, oldest first, without the large array that a copy of a long window needs.</summary>
    public IEnumerator<Observation> GetEnumerator()
    {
        var all = returns.Select(entry => new Observation(entry.Time, entry.Value));
        if (columns is not null)
        {
            all = all.Zip(columns, (one, row) => one with { Members = row.Members, Factors = row.Factors });
        }

        if (ranges is not null)
        {
            all = all.Zip(ranges, (one, range) => one with { Range = double.IsNaN(range) ? null : range });
        }

        return all.GetEnumerator();
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A copy of the returns, oldest first.</summary>
    public Observation[] ToArray() => [.. this];

    public void Write(BinaryWriter writer)
    {
        var entries = returns.ToArray();
        writer.WriteArray(Array.ConvertAll(entries, entry => entry.Value));
        var times = default(TimeSteps);
        foreach (var entry in entries)
        {
            times.Write(writer, entry.Time);
        }

        var parts = Parts.None;
        parts |= columns is null ? Parts.None : Parts.Columns;
        parts |= ranges is null ? Parts.None : Parts.Ranges;
        writer.Write((byte)parts);
        if (columns is not null)
        {
            foreach (var (members, factors) in columns)
            {
                writer.WriteArray(members);
                writer.WriteArray(factors);
            }
        }

        if (ranges is not null)
        {
            writer.WriteArray(ranges.ToArray());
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
