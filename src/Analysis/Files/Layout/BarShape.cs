namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Knows open, high, low and close by their values, where the header is missing or in an unknown language.</summary>
internal static class BarShape
{
    // Vendors' bars are not always consistent.
    private const double Mostly = 0.9;

    public static Column? FindClose(List<Column> columns, bool isNewestFirst) =>
        Enumerable
            .Range(0, Math.Clamp(columns.Count - 3, 0, 6))
            .Select(first => CloseAmong(columns[first..(first + 4)], isNewestFirst))
            .FirstOrDefault(close => close is not null);

    private static Column? CloseAmong(List<Column> four, bool isNewestFirst)
    {
        var rows = Enumerable
            .Range(0, four[0].Numbers.Count)
            .Select(row => four.ConvertAll(column => column.Numbers[row]))
            .Where(row => row.TrueForAll(value => value > 0))
            .ToList();
        int Bound(Func<List<double>, double> pick) =>
            Enumerable.Range(0, 4).MaxBy(column => rows.Count(row => row[column] == pick(row)));
        var (high, low) = (Bound(row => row.Max()), Bound(row => row.Min()));
        if (
            rows.Count < 2
            || high == low
            || rows.Count(row => row[high] == row.Max() && row[low] == row.Min() && row[high] < 2 * row[low])
                < Mostly * rows.Count
        )
        {
            return null;
        }

        // Four different things may keep their order too, but then the two in the middle never cross or continue each other.
        var (a, b) = (
            Enumerable.Range(0, 4).Except([high, low]).First(),
            Enumerable.Range(0, 4).Except([high, low]).Last()
        );
        double Gap(int close, int open) =>
            rows.Zip(rows.Skip(1), (row, next) => Math.Abs(Math.Log(next[open] / row[close]))).Sum();
        var (ifSecond, ifFirst) = isNewestFirst ? (Gap(a, b), Gap(b, a)) : (Gap(b, a), Gap(a, b));
        var crosses = rows.Exists(row => row[a] > row[b]) && rows.Exists(row => row[a] < row[b]);

        // The close is the one that the next bar opens near. A few rows cannot tell, and then only the usual order is trusted.
        return crosses && rows.Count >= 10 && Math.Min(ifSecond, ifFirst) < 0.8 * Math.Max(ifSecond, ifFirst)
                ? four[ifSecond < ifFirst ? b : a]
            : (high, low) == (1, 2) && (crosses || four[0].Labels.Count == 0) ? four[b]
            : null;
    }
}
