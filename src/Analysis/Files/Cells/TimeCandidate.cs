namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>Readings that have agreed on every cell of a column so far, and the times that they share.</summary>
internal sealed class TimeCandidate(List<TimeReading> readings, List<DateTime> times)
{
    /// <summary>The preferred one of its readings, which names it in messages.</summary>
    public TimeReading Reading => readings[0];

    public List<DateTime> Times => times;

    public bool IsDayFirst => readings.Contains(TimeReading.DayFirst);

    /// <summary>Whether any of its readings can read the cell.</summary>
    public bool Fits(TimeCell cell)
    {
        foreach (var reading in readings)
        {
            if (reading.Read(cell) is not null)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds the cell's time if all its readings give the same one.</summary>
    public bool TryAdd(TimeCell cell)
    {
        var time = Reading.Read(cell);
        if (time is null)
        {
            return false;
        }

        for (var i = 1; i < readings.Count; i++)
        {
            if (readings[i].Read(cell) != time)
            {
                return false;
            }
        }

        times.Add(time.Value);
        return true;
    }

    /// <summary>A candidate for each time that its readings give the cell. Those that give none drop out.</summary>
    public IEnumerable<TimeCandidate> SplitBy(TimeCell cell)
    {
        foreach (var agreeing in readings.GroupBy(reading => reading.Read(cell)))
        {
            if (agreeing.Key is { } time)
            {
                yield return new TimeCandidate([.. agreeing], [.. times, time]);
            }
        }
    }

    /// <summary>The numbers of days from each of its dates to the next, shortest first.</summary>
    public List<double> Steps()
    {
        var days = times.Select(time => time.Date).Distinct().Order().ToList();
        return [.. days.Zip(days.Skip(1), (day, next) => (next - day).TotalDays).Order()];
    }

    /// <summary>The longest step between its dates, as a multiple of the median step.</summary>
    public double Unevenness()
    {
        var steps = Steps();
        if (steps.Count == 0)
        {
            return 1;
        }

        var median = steps[(steps.Count - 1) / 2];
        return steps[^1] / median;
    }
}
