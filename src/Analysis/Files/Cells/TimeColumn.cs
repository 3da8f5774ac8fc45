namespace RegimeMonitor.Analysis.Files.Cells;

/// <summary>Reads a column in every way at once, and keeps each way for as long as every cell allows it.</summary>
internal sealed class TimeColumn
{
    // A wrong order puts a month's days in a cluster, and then leaps.
    private const double Regular = 12;
    private const double Irregular = 20;

    private readonly ReadReport report;
    private readonly bool isGiven;

    // Readings that have agreed on every cell so far share one list.
    private List<(List<TimeReading> Readings, List<DateTime> Times)> open;
    private (int Line, TimeCell Cell)? firstInDoubt;
    private (int Line, string Text) lastToNarrow;
    private (int Line, string Text)? firstWithShortYear;

    public TimeColumn(string? format, ReadReport report)
    {
        (this.report, isGiven) = (report, format is not null);
        open =
        [
            (
                format is null
                    ? [.. TimeReading.All]
                    :
                    [
                        TimeReading.Named(format)
                            ?? throw report.Error(
                                $"--date-format must be a pattern such as dd/MM/yyyy, or one of {string.Join(", ", TimeReading.All.Select(reading => reading.Name))}."
                            ),
                    ],
                []
            ),
        ];
    }

    public bool Fits(TimeCell cell) =>
        open.Exists(way => way.Readings.Exists(reading => reading.Read(cell) is not null));

    /// <summary>For a cell that <see cref="Fits"/>.</summary>
    public void Add(int line, TimeCell cell)
    {
        firstInDoubt ??= cell.Written is { IsSettled: false } ? (line, cell) : null;
        firstWithShortYear ??= cell.Written is { MayLackYear: true } ? (line, cell.Text) : null;
        if (open.TrueForAll(way => AllAgree(way.Readings, cell)))
        {
            open.ForEach(way => way.Times.Add(way.Readings[0].Read(cell)!.Value));
            return;
        }

        lastToNarrow = (line, cell.Text);
        open =
        [
            .. open.SelectMany(way =>
                way.Readings.GroupBy(reading => reading.Read(cell))
                    .Where(group => group.Key is not null)
                    .Select(group => (group.ToList(), (List<DateTime>)[.. way.Times, group.Key!.Value]))
            ),
        ];
    }

    public Exception Mismatch(int line, string cell) =>
        report.Error(
            line,
            isGiven
                ? $"{ReadReport.Quote(cell)} does not fit --date-format."
                : $"{ReadReport.Quote(cell)} cannot be read in the same way as {ReadReport.Quote(lastToNarrow.Text)} on line {lastToNarrow.Line}. Write all times alike."
        );

    public List<DateTime> Times()
    {
        var (readings, times) =
            open.Count == 1 || firstInDoubt is null ? open.MinBy(way => Rank(way.Readings)) : Choose();
        if (firstInDoubt is not null || !readings.Contains(TimeReading.DayFirst))
        {
            report.Found($"times read as {readings[0].Name}");
        }

        if (firstWithShortYear is var (line, text) && Steps(times) is [.., > 93])
        {
            throw report.Error(
                line,
                $"dates such as {ReadReport.Quote(text)} do not go month by month, so they seem to have no year. Save them with it."
            );
        }

        // Small numbers are all in the first days of 1970, which nobody means.
        return
            !isGiven
            && readings[0].Name.StartsWith("unix-", StringComparison.Ordinal)
            && times.Count(time => Math.Abs((time - DateTime.UnixEpoch).TotalDays) < 30)
                > Math.Min(100, times.Count / 2)
            ? throw report.Error(
                lastToNarrow.Line,
                $"{ReadReport.Quote(lastToNarrow.Text)} is not a time. Pass --time-column, or --date-format if it is one."
            )
            : times;
    }

    private static int Rank(List<TimeReading> readings) =>
        TimeReading.All.TakeWhile(reading => reading != readings[0]).Count();

    private static bool AllAgree(List<TimeReading> readings, TimeCell cell)
    {
        var first = readings[0].Read(cell);
        for (var i = 1; i < readings.Count && first is not null; i++)
        {
            first = readings[i].Read(cell) == first ? first : null;
        }

        return first is not null;
    }

    /// <summary>The numbers of days between the dates, shortest first.</summary>
    private static List<double> Steps(List<DateTime> times) =>
        times.Select(time => time.Date).Distinct().Order().ToList() is var days
            ? [.. days.Zip(days.Skip(1), (a, b) => (b - a).TotalDays).Order()]
            : [];

    /// <summary>The longest step over the usual one.</summary>
    private static double Leap(List<DateTime> times) =>
        Steps(times) is [.., var longest] steps ? longest / steps[(steps.Count - 1) / 2] : 1;

    private (List<TimeReading> Readings, List<DateTime> Times) Choose()
    {
        var (line, cell) = firstInDoubt!.Value;
        var ranked = open.Select(way => (Way: way, Leap: Leap(way.Times))).OrderBy(entry => entry.Leap).ToList();
        if (ranked[0].Leap <= Regular && ranked[1].Leap >= Irregular)
        {
            return ranked[0].Way;
        }

        return
            cell.Written!.Value.FavoursDayFirst
            && open.Find(way => way.Readings.Contains(TimeReading.DayFirst)) is { Times: not null } usual
            && Steps(usual.Times) is not [>= 365, ..]
            ? usual
            : throw report.Error(
                line,
                $"dates such as {ReadReport.Quote(cell.Text)} could be {string.Join(" or ", open.Select(way => way.Readings[0].Name))}. Pass --date-format with one of these."
            );
    }
}
