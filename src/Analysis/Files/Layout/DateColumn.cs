using RegimeMonitor.Analysis.Files.Cells;

namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Finds the column of dates, by its name or else by its cells.</summary>
internal static class DateColumn
{
    // Under a name such as Day or Week, a number up to this one is a count and not a date.
    private const int LargestCount = 100;

    // A number above this one is larger than most prices, as 202401 and Unix times are.
    private const double LargestPrice = 1e5;

    // A Unix time above this one is in milliseconds or a finer unit, and is larger than any volume.
    private const double LargestUnixSeconds = 1e11;

    // A spreadsheet's dates have the size of prices. Under an unknown name it takes this many, all after 1954.
    private const int FewestExcelDates = 10;
    private const int EarliestExcelDate = 20_000;

    /// <summary>The column, or null if the table has no dates.</summary>
    public static Column? Find(List<Column> columns, ReadReport report) =>
        ByName(columns, report)
        ?? columns.Find(column => column.HasWrittenDates)
        ?? ByNumbers(columns)
        ?? columns.Find(column => column.Role.IsDateOrTime() && !column.CountsRows);

    /// <summary>The columns of the year, the month and the day, as far as each is there. It may be empty.</summary>
    public static List<Column> FindParts(List<Column> columns)
    {
        if (columns.Exists(column => column.HasWrittenDates))
        {
            return [];
        }

        var year = FindPart(columns, "year jahr annee ano anno rok год 年 년", largest: NumericTimes.LatestYear);
        var month = FindPart(columns, "month monat mois mes mese miesiac месяц 月 월", largest: 12);
        var day = FindPart(columns, "day tag jour dia giorno dzien день 日 일", largest: 31);
        Column?[] parts = [year, month, day];
        return [.. parts.TakeWhile(part => part is not null).OfType<Column>()];
    }

    private static Column? FindPart(List<Column> columns, string names, int largest)
    {
        var knownNames = names.Split(' ');
        return columns.Find(column => knownNames.Contains(PlainText.Word(column.Name)) && HoldsPart(column, largest));
    }

    private static bool HoldsPart(Column column, int largest) =>
        column.Numbers.TrueForAll(number => number >= 1 && number <= largest)
        || column.Cells.TrueForAll(cell => CalendarWords.Month(PlainText.Word(cell)) is not null);

    private static Column? ByName(List<Column> columns, ReadReport report)
    {
        var named = columns.FindAll(column => column.Role.IsDateOrTime() && column.Mostly(CouldBeDate));
        if (named.Count == 0)
        {
            return null;
        }

        // A full time is preferred to a date beside it, which would put all of a day's rows at midnight.
        var best = named
            .OrderByDescending(column => column.Mostly(HasTimeOfDay))
            .ThenBy(column => column.Known)
            .First();
        if (named.Exists(other => other.Known == best.Known && !other.HasSameCellsAs(best)))
        {
            throw report.Error(
                $"it has several columns named {best.Title}, so tables may stand side by side. "
                    + "Pass --time-column and --column with their numbers."
            );
        }

        // A column of mere years gives way to written dates under any name.
        var hasMoreThanYears = best.HasWrittenDates || best.Numbers.Exists(number => number > NumericTimes.LatestYear);
        return hasMoreThanYears ? best : columns.Find(column => column.HasWrittenDates) ?? best;
    }

    private static bool CouldBeDate(string cell) =>
        TimeCell.Of(cell) is { Written: not null } or { Number: > LargestCount or < 0 };

    private static bool HasTimeOfDay(string cell) =>
        TimeText.TryParse(cell) is { TimeOfDay.Ticks: > 0 }
        || TimeCell.Of(cell).Number > NumericTimes.EarliestUnixInAnyUnit;

    /// <summary>Looks among the columns of numbers whose names are unknown.</summary>
    private static Column? ByNumbers(List<Column> columns)
    {
        if (columns.Count < 2)
        {
            return null;
        }

        var candidates = columns.FindAll(column =>
            column.Role is null && HasSizeOfTimes(column) && (KeepsDirection(column) || IsLeadingTimestamp(column))
        );
        return candidates.OrderByDescending(column => column.Numbers[0] > LargestUnixSeconds).FirstOrDefault();
    }

    private static bool HasSizeOfTimes(Column column)
    {
        if (!column.Cells.TrueForAll(TimeReading.CouldBeTime))
        {
            return false;
        }

        var numbers = column.Numbers;
        var areYearsOrTimestamps = numbers.TrueForAll(number => number is < NumericTimes.LatestYear or > LargestPrice);
        var areExcelDates = numbers.Count >= FewestExcelDates && numbers.Min() > EarliestExcelDate;
        return !column.HasLabel || areYearsOrTimestamps || areExcelDates;
    }

    /// <summary>Times only rise or only fall, which prices and volumes do not do for long.</summary>
    private static bool KeepsDirection(Column column)
    {
        var steps = column.Numbers.Zip(column.Numbers.Skip(1), (number, next) => next - number).ToList();
        var rises = steps.Exists(step => step > 0);
        var falls = steps.Exists(step => step < 0);
        return rises != falls;
    }

    private static bool IsLeadingTimestamp(Column column) =>
        column.Index == 0 && column.Numbers.TrueForAll(number => number > LargestPrice && number % 1 == 0);
}
