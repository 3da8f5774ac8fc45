namespace RegimeMonitor.Analysis.Files;

/// <summary>Gives times to the rows of a file that has none, so that they keep their order.</summary>
internal static class NumberedRows
{
    // This many days from the first end well before the last date that can be written.
    private const int MostDays = 2_000_000;

    private static readonly DateTime First = new(1900, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>Rows, counted from 0, are a day apart, and a second apart once the days run out.</summary>
    public static DateTime TimeOf(int row)
    {
        var days = Math.Min(row, MostDays);
        return First.AddDays(days).AddSeconds(row - days);
    }
}
