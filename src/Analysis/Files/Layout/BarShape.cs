namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Knows open, high, low and close by their values, where the header is missing or not understood.</summary>
internal sealed class BarShape
{
    private const int Width = 4;
    private const int MostPlacesTried = 6;

    // Vendors' bars are not always consistent, so it is enough that this share of the rows look like bars.
    private const double LeastShareOfBars = 0.9;

    // The gaps between bars show the close only with this many rows, and if one way makes them this much smaller.
    private const int FewestRowsForGaps = 10;
    private const double DecisiveGapRatio = 0.8;

    private readonly List<Column> columns;
    private readonly bool isNewestFirst;

    // These are the rows in which all four values are positive.
    private readonly List<List<double>> rows;

    private BarShape(List<Column> columns, bool isNewestFirst)
    {
        this.columns = columns;
        this.isNewestFirst = isNewestFirst;
        rows = PositiveRows(columns);
    }

    /// <summary>The first four neighbouring columns that make bars, if any do. The source is their close.</summary>
    public static ValueSource? Find(List<Column> columns, bool isNewestFirst)
    {
        var places = Math.Min(columns.Count - Width + 1, MostPlacesTried);
        for (var first = 0; first < places; first++)
        {
            var source = new BarShape(columns.GetRange(first, Width), isNewestFirst).Find();
            if (source is not null)
            {
                return source;
            }
        }

        return null;
    }

    private static List<List<double>> PositiveRows(List<Column> columns) =>
        Enumerable
            .Range(0, columns[0].Numbers.Count)
            .Select(row => columns.ConvertAll(column => column.Numbers[row]))
            .Where(row => row.TrueForAll(value => value > 0))
            .ToList();

    private ValueSource? Find()
    {
        var high = ColumnThatMostOftenHolds(row => row.Max());
        var low = ColumnThatMostOftenHolds(row => row.Min());
        if (rows.Count < 2 || high == low || !AreHighAndLow(high, low))
        {
            return null;
        }

        if (FindClose(high, low) is not { } close)
        {
            return null;
        }

        var open = columns.Except([columns[high], columns[low], close]).Single();
        return new ValueSource(close, Role.Close) { Bars = new BarColumns(columns[high], columns[low], open) };
    }

    private Column? FindClose(int high, int low)
    {
        var others = Enumerable.Range(0, Width).Except([high, low]).ToList();
        var left = others[0];
        var right = others[1];

        // Four unrelated series may keep their order too, but then the two in the middle never cross.
        var cross = rows.Exists(row => row[left] > row[right]) && rows.Exists(row => row[left] < row[right]);
        if (cross && CloseByGaps(left, right) is { } close)
        {
            return close;
        }

        // Where the gaps cannot tell, only the usual order is trusted: open, high, low, close.
        var isUsualOrder = high == 1 && low == 2;
        return isUsualOrder && (cross || !columns[0].IsUnderHeader) ? columns[right] : null;
    }

    private int ColumnThatMostOftenHolds(Func<List<double>, double> extreme) =>
        Enumerable.Range(0, Width).MaxBy(column => rows.Count(row => row[column] == extreme(row)));

    /// <summary>Whether the two bound nearly every row, and are as near to each other as one bar's prices.</summary>
    private bool AreHighAndLow(int high, int low)
    {
        var bars = rows.Count(row => row[high] == row.Max() && row[low] == row.Min() && row[high] < 2 * row[low]);
        return bars >= LeastShareOfBars * rows.Count;
    }

    /// <summary>The close is the column that the next bar opens near. It is null if neither clearly is.</summary>
    private Column? CloseByGaps(int left, int right)
    {
        if (rows.Count < FewestRowsForGaps)
        {
            return null;
        }

        var ifLeftCloses = SumOfGaps(close: left, open: right);
        var ifRightCloses = SumOfGaps(close: right, open: left);
        if (ifRightCloses < DecisiveGapRatio * ifLeftCloses)
        {
            return columns[right];
        }

        return ifLeftCloses < DecisiveGapRatio * ifRightCloses ? columns[left] : null;
    }

    /// <summary>The sum of the sizes of the log returns from each close to the next open.</summary>
    private double SumOfGaps(int close, int open)
    {
        var inUpperRow = isNewestFirst ? open : close;
        var inLowerRow = isNewestFirst ? close : open;
        return rows.Zip(rows.Skip(1), (upper, lower) => Math.Abs(Math.Log(lower[inLowerRow] / upper[inUpperRow])))
            .Sum();
    }
}
