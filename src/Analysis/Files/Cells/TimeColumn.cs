namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>Reads a column of times in every way at once, and keeps each for as long as every cell allows it.</summary>
internal sealed class TimeColumn(string? givenFormat, ReadReport report)
{
    // With day and month swapped, dates come in clusters with leaps between them. So an order wins if its unevenness
    // is at most the first of these, and that of every other order is at least the second.
    private const double Even = 12;
    private const double Uneven = 20;

    private const int DaysInLongQuarter = 93;
    private const int DaysInYear = 365;

    // Numbers are no Unix times if more than this many, or more than half, fall this near the start of 1970.
    private const int MostNearEpoch = 100;
    private const int DaysNearEpoch = 30;

    private readonly List<TimeCandidate> candidates = [new(ReadingsFor(givenFormat, report), times: [])];

    // Messages quote these cells.
    private Example? firstInDoubt;
    private Example? firstThatMayLackYear;
    private Example lastToNarrow;

    /// <summary>Whether the cell can be read in a way that all cells before it allow.</summary>
    public bool Fits(TimeCell cell)
    {
        foreach (var candidate in candidates)
        {
            if (candidate.Fits(cell))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds a cell that <see cref="Fits"/>, and drops the readings that it rules out.</summary>
    public void Add(int line, TimeCell cell)
    {
        if (cell.Written is { IsSettled: false })
        {
            firstInDoubt ??= new Example(line, cell);
        }

        if (cell.Written is { MayLackYear: true })
        {
            firstThatMayLackYear ??= new Example(line, cell);
        }

        // Going backwards, the loop does not meet the parts that take a candidate's place.
        for (var i = candidates.Count - 1; i >= 0; i--)
        {
            var candidate = candidates[i];
            if (!candidate.TryAdd(cell))
            {
                candidates.RemoveAt(i);
                candidates.InsertRange(i, candidate.SplitBy(cell));
                lastToNarrow = new Example(line, cell);
            }
        }
    }

    /// <summary>The error for a cell that is a time, but not one that <see cref="Fits"/>.</summary>
    public InputException Mismatch(int line, string cell)
    {
        if (givenFormat is not null)
        {
            return report.Error(line, $"{ReadReport.Quote(cell)} does not fit --date-format.");
        }

        return report.Error(
            line,
            $"{ReadReport.Quote(cell)} cannot be read in the same way as {lastToNarrow.Quoted} "
                + $"on line {lastToNarrow.Line}. Write all times alike."
        );
    }

    /// <summary>Settles the reading, once every cell has been added, and gives the times under it.</summary>
    public List<DateTime> Times()
    {
        var chosen = Choose();

        // Dates such as 2024-01-31 read alike in every order, so there is no choice to report.
        if (firstInDoubt is not null || !chosen.IsDayFirst)
        {
            report.Found($"times read as {chosen.Reading.Name}");
        }

        RefuseDatesWithoutYear(chosen);
        RefuseSmallNumbers(chosen);
        return chosen.Times;
    }

    private static List<TimeReading> ReadingsFor(string? format, ReadReport report)
    {
        if (format is null)
        {
            return [.. TimeReading.All];
        }

        if (TimeReading.Named(format) is { } named)
        {
            return [named];
        }

        var names = string.Join(", ", TimeReading.All.Select(reading => reading.Name));
        throw report.Error($"--date-format must be a pattern such as dd/MM/yyyy, or one of {names}.");
    }

    private TimeCandidate Choose()
    {
        if (candidates.Count > 1 && firstInDoubt is { } doubtful)
        {
            return TheOnlyEvenOrder() ?? TheCustomaryOrder(doubtful.Cell) ?? throw Ambiguous(doubtful);
        }

        return candidates.OrderBy(candidate => TimeReading.All.IndexOf(candidate.Reading)).First();
    }

    private TimeCandidate? TheOnlyEvenOrder()
    {
        var ranked = candidates
            .Select(candidate => (Candidate: candidate, Unevenness: candidate.Unevenness()))
            .OrderBy(entry => entry.Unevenness)
            .ToList();
        var isClear = ranked[0].Unevenness <= Even && ranked[1].Unevenness >= Uneven;
        return isClear ? ranked[0].Candidate : null;
    }

    /// <summary>Day-first, for a form of date that favours it, unless that puts all dates years apart.</summary>
    private TimeCandidate? TheCustomaryOrder(TimeCell doubtful)
    {
        var dayFirst = candidates.Find(candidate => candidate.IsDayFirst);
        if (dayFirst is null || doubtful.Written is not { FavoursDayFirst: true })
        {
            return null;
        }

        var shortestStep = dayFirst.Steps().FirstOrDefault();
        return shortestStep >= DaysInYear ? null : dayFirst;
    }

    private InputException Ambiguous(Example doubtful)
    {
        var orders = string.Join(" or ", candidates.Select(candidate => candidate.Reading.Name));
        return report.Error(
            doubtful.Line,
            $"dates such as {doubtful.Quoted} could be {orders}. Pass --date-format with one of these."
        );
    }

    /// <summary>Days such as 15-Jan and 16-Jan would be read as months that are a year apart.</summary>
    private void RefuseDatesWithoutYear(TimeCandidate chosen)
    {
        if (firstThatMayLackYear is { } example && chosen.Steps().LastOrDefault() > DaysInLongQuarter)
        {
            throw report.Error(
                example.Line,
                $"dates such as {example.Quoted} do not go month by month, so they seem to have no year. "
                    + "Save them with it."
            );
        }
    }

    /// <summary>As Unix times, small numbers are all in the first days of 1970, which nobody means.</summary>
    private void RefuseSmallNumbers(TimeCandidate chosen)
    {
        if (givenFormat is not null || !chosen.Reading.FitsSmallNumbers)
        {
            return;
        }

        var nearEpoch = chosen.Times.Count(time => Math.Abs((time - DateTime.UnixEpoch).TotalDays) < DaysNearEpoch);
        if (nearEpoch > Math.Min(MostNearEpoch, chosen.Times.Count / 2))
        {
            throw report.Error(
                lastToNarrow.Line,
                $"{lastToNarrow.Quoted} is not a time. Pass --time-column, or --date-format if it is one."
            );
        }
    }

    private readonly record struct Example(int Line, TimeCell Cell)
    {
        public string Quoted => ReadReport.Quote(Cell.Text);
    }
}
