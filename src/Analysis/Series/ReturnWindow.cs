using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A symbol's latest returns. It takes memory only as it fills.</summary>
internal sealed class ReturnWindow
{
    private Queue<(DateTime Time, double Value)> returns = [];

    // Apart, so that only a basket pays for them.
    private Queue<(double[] Members, double[] Factors)>? rows;

    public int Count => returns.Count;

    /// <summary>From the oldest return to <paramref name="time"/>.</summary>
    public TimeSpan SpanTo(DateTime time) => returns.TryPeek(out var oldest) ? time - oldest.Time : TimeSpan.Zero;

    public void Add(Observation value, int keep)
    {
        Trim(keep - 1);
        if (returns.Count == returns.Capacity)
        {
            // Left to itself the queue would double, and waste up to half.
            returns.TrimExcess(Math.Max(16, Math.Min(keep, returns.Count + returns.Count / 2)));
        }

        returns.Enqueue((value.Time, value.Return));
        if (value.Members is not [])
        {
            (rows ??= []).Enqueue((value.Members, value.Factors));
        }
    }

    public void Trim(int keep)
    {
        while (returns.Count > keep)
        {
            returns.Dequeue();
            rows?.Dequeue();
        }
    }

    /// <summary>Oldest first.</summary>
    public Observation[] ToArray() =>
        rows is null
            ? [.. returns.Select(entry => new Observation(entry.Time, entry.Value))]
            :
            [
                .. returns.Zip(rows, (entry, row) =>
                    new Observation(entry.Time, entry.Value) { Members = row.Members, Factors = row.Factors }
                ),
            ];

    public void Write(BinaryWriter writer)
    {
        var entries = returns.ToArray();
        writer.WriteArray(Array.ConvertAll(entries, entry => entry.Value));

        // A step between times that repeats the one before takes a single byte.
        var (step, before) = (0L, 0L);
        foreach (var (time, _) in entries)
        {
            writer.Write7BitEncodedInt64((time.Ticks - before) ^ step);
            (step, before) = (time.Ticks - before, time.Ticks);
        }

        writer.Write(rows is not null);
        foreach (var (members, factors) in rows ?? [])
        {
            writer.WriteArray(members);
            writer.WriteArray(factors);
        }
    }

    public static ReturnWindow Read(BinaryReader reader)
    {
        var (step, ticks) = (0L, 0L);
        DateTime NextTime() => new(ticks += step ^= reader.Read7BitEncodedInt64(), DateTimeKind.Utc);
        var window = new ReturnWindow
        {
            returns = new(Array.ConvertAll(reader.ReadArray<double>(), value => (NextTime(), value))),
        };
        window.rows = reader.ReadBoolean()
            ? new(window.returns.Select(_ => (reader.ReadArray<double>(), reader.ReadArray<double>())))
            : null;
        return window;
    }
}
