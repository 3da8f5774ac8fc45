using System.Globalization;
using RegimeMonitor.Analysis.Files;

namespace RegimeMonitor.Analysis.Tests.Files;

/// <summary>Invented daily prices, which cross a thousand and the end of a month, and ways to write them.</summary>
internal static class CleanPrices
{
    public static (DateTime Day, double Price)[] Clean { get; } =
    [.. Enumerable.Range(0, 45).Select(Invent).Where(row => IsWeekday(row.Day))];

    /// <summary>
    /// A line for each day, in a format that has the date as {0}, the close as {1}, the open, high and low as {2} to
    /// {4}, and the line's number as {5}.
    /// </summary>
    public static string Rows(string format) =>
        string.Concat(Enumerable.Range(0, Clean.Length).Select(index => Row(format, index) + "\n"));

    /// <summary>A line for each day, written from its date and its close.</summary>
    public static string Rows(Func<DateTime, double, FormattableString> write) =>
        string.Concat(Clean.Select(row => FormattableString.Invariant(write(row.Day, row.Price)) + "\n"));

    /// <summary>Asserts that a series has exactly the days and the log returns of these prices.</summary>
    public static void AssertClean(FileSeries series)
    {
        var expected = Clean.Zip(Clean.Skip(1), (before, now) => (now.Day, Math.Log(now.Price / before.Price)));
        Assert.Equal(expected, series.Returns.Select(tick => (tick.Time, tick.Return!.Value)));
    }

    private static (DateTime Day, double Price) Invent(int day)
    {
        var price = 1000 + 25 * Math.Sin(day * 0.9) + day / 4.0;
        return (new DateTime(2021, 1, 4).AddDays(day), Math.Round(price, 2));
    }

    private static bool IsWeekday(DateTime day) => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);

    private static string Row(string format, int index)
    {
        var (day, close) = Clean[index];
        var open = Clean[Math.Max(0, index - 1)].Price + 0.5;
        var high = Math.Max(open, close) + 2;
        var low = Math.Min(open, close) - 2;
        return string.Format(CultureInfo.InvariantCulture, format, day, close, open, high, low, index + 1);
    }
}
