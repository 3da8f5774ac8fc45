using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A basket's row that waits for more of its columns.</summary>
internal sealed class WaitingRow
{
    /// <summary>The return of each column, or NaN where it has none yet.</summary>
    public required double[] Values { get; init; }

    /// <summary>When its first return reached the monitor.</summary>
    public required DateTime BegunAt { get; init; }

    /// <summary>The time of its latest return.</summary>
    public DateTime Time { get; private set; }

    /// <summary>Whether all of its returns belong to a backfill.</summary>
    public bool History { get; private set; } = true;

    public static WaitingRow Empty(int columns, DateTime begunAt) =>
        new() { Values = [.. Enumerable.Repeat(double.NaN, columns)], BegunAt = begunAt };

    public static WaitingRow Read(BinaryReader reader) =>
        new()
        {
            Values = reader.ReadArray<double>(),
            BegunAt = reader.ReadTime(),
            Time = reader.ReadTime(),
            History = reader.ReadBoolean(),
        };

    public WaitingRow Copy() =>
        new()
        {
            Values = [.. Values],
            BegunAt = BegunAt,
            Time = Time,
            History = History,
        };

    public void Add(int place, Tick finished)
    {
        var value = finished.Return!.Value;
        Values[place] = double.IsNaN(Values[place]) ? value : Values[place] + value;
        Time = Times.Later(Time, finished.Time);
        History = History && finished.History;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray(Values);
        writer.WriteTime(BegunAt);
        writer.WriteTime(Time);
        writer.Write(History);
    }
}
