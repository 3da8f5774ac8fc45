namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Chooses the columns of prices or returns: as the user says, else by name, else by shape.</summary>
internal sealed class ValueColumns
{
    // In a table with more columns of numbers than this, a name such as SIZE or VOL may be a ticker.
    private const int MostColumnsOfOneSeries = 6;

    private readonly KeyColumns keys;
    private readonly ReadOptions options;
    private readonly ReadReport report;
    private readonly List<Column> all;

    // The free columns are those that are not keys. The numeric ones are those of them that may hold values.
    private readonly List<Column> free;
    private readonly List<Column> numeric;

    private ValueColumns(List<Column> all, KeyColumns keys, ReadOptions options, ReadReport report)
    {
        this.all = all;
        this.keys = keys;
        this.options = options;
        this.report = report;
        free = all.FindAll(column => !keys.Contains(column));
        numeric = free.FindAll(MayHoldValues);
    }

    /// <summary>One source for each series that has columns of its own. There is at least one.</summary>
    public static List<ValueSource> Find(
        List<Column> columns,
        KeyColumns keys,
        ReadOptions options,
        ReadReport report
    ) => new ValueColumns(columns, keys, options, report).Find();

    private List<ValueSource> Find()
    {
        var sources = options.Columns.Count > 0 ? ChosenByUser() : ByName() ?? ByShape();
        RefuseUnusedDates(sources.ConvertAll(source => source.Column));
        if (sources.Count > 1)
        {
            RefuseUnclearSymbols(sources);
        }

        var wantsReturns = options.Values is ValueKind.Returns or ValueKind.SimpleReturns;
        return wantsReturns ? sources : WithBars(sources);
    }

    private List<ValueSource> WithBars(List<ValueSource> sources)
    {
        var byName = new BarsByName(free, sources.ConvertAll(source => source.Column));
        var byShape = options.Columns.Count > 0 ? CloseByShape() : null;
        return sources.ConvertAll(source => source with { Bars = source.Bars ?? BarsOf(source) });

        BarColumns? BarsOf(ValueSource source)
        {
            // The highs and lows of the bids are not those of the mids.
            if (source.Ask is not null)
            {
                return null;
            }

            return byName.Find(source.Column) ?? (source.Column == byShape?.Column ? byShape.Bars : null);
        }
    }

    /// <summary>A column with a known name is what its name says, whatever its values look like.</summary>
    private ValueSource? CloseByShape()
    {
        var source = BarShape.Find(numeric.FindAll(column => column.HasNumbers), keys.IsNewestFirst());
        return source?.Column.Role is null ? source : null;
    }

    private static bool MayHoldValues(Column column)
    {
        // A close that cannot be read counts. It must cause an error, and not leave the choice to another column.
        var isNamedAsValue = column.Role.IsPriceOrReturn() && column.HasDigits;
        var isRowNumber = column.CountsRows && column.Role is null;
        return (!column.IsText || isNamedAsValue) && !isRowNumber && !column.Role.IsDateOrTime();
    }

    private List<ValueSource> ChosenByUser()
    {
        var chosen = options.Columns.SelectMany(name => Columns.Named(all, name, report)).Distinct().ToList();
        if (chosen.Find(keys.Contains) is { } key)
        {
            throw report.Error(
                $"{key.Title} holds the times or the symbols. Pass --column with one of {Columns.Titles(numeric)}."
            );
        }

        var sources = ValueSource.WithSymbolsFromHeaders(chosen);
        var namesAreSymbols = chosen.Count > 1 ? !HaveDistinctSymbols(sources) : HasColumnForEachSymbol();
        return namesAreSymbols
            ? chosen.ConvertAll(column => new ValueSource(column, column.Role, column.Name))
            : sources;
    }

    private List<ValueSource>? ByName() => ValuesByName.Find(numeric, options.Values);

    private List<ValueSource> ByShape()
    {
        if (CloseByShape() is { } close)
        {
            report.Found("open, high, low and close known by their values");
            return [close];
        }

        var candidates = numeric.FindAll(column =>
            column.Role != Role.Volume || numeric.Count > MostColumnsOfOneSeries
        );
        if (TheOnlyOneInUse(candidates) is { } only)
        {
            return [new ValueSource(only, Role: null)];
        }

        var named = candidates.FindAll(IsNamed);
        if (named.Count > 1 && keys.Date is not null && !HasNamesOfBars())
        {
            return named.ConvertAll(column => new ValueSource(column, Role: null, column.Name));
        }

        if (numeric.Count == 0)
        {
            throw report.Error("it has no column of prices or returns.");
        }

        throw report.Error(
            $"no column is known to hold the close or the return. Pass --column with one of {Columns.Titles(numeric)}."
        );
    }

    /// <summary>The only candidate, not counting those that have neither numbers nor a name.</summary>
    private static Column? TheOnlyOneInUse(List<Column> candidates)
    {
        if (candidates.Count == 1)
        {
            return candidates[0];
        }

        var inUse = candidates.FindAll(column => column.HasNumbers || IsNamed(column));
        return inUse is [{ HasNumbers: true }] ? inUse[0] : null;
    }

    private static bool IsNamed(Column column) => column.IsUnderHeader && column.Name != "";

    /// <summary>Whether the table is a wide one, whose header lists symbols and not fields.</summary>
    private bool HasColumnForEachSymbol()
    {
        var unknownNames = numeric.Count(column => column.IsUnderHeader && column.Role is null);
        return unknownNames > 1 && ByName() is null && !HasNamesOfBars();
    }

    /// <summary>LOW and OPEN are tickers too, so it takes several such names, and more than a quarter of all.</summary>
    private bool HasNamesOfBars()
    {
        var count = numeric.Count(column => column.Role is Role.OpenHighLow or Role.Volume);
        return count > 1 && count * 4 > numeric.Count;
    }

    private static bool HaveDistinctSymbols(List<ValueSource> sources) =>
        sources.TrueForAll(source => !string.IsNullOrEmpty(source.Symbol))
        && sources.DistinctBy(source => source.Symbol).Count() == sources.Count;

    private void RefuseUnclearSymbols(List<ValueSource> sources)
    {
        if (keys.Symbol is not null)
        {
            throw report.Error(
                "it has a symbol column, so one column must hold the values. "
                    + $"Pass --column with one of {Columns.Titles(numeric)}."
            );
        }

        if (!HaveDistinctSymbols(sources))
        {
            var titles = Columns.Titles(sources.ConvertAll(source => source.Column));
            throw report.Error(
                $"the header does not tell these columns apart: {titles}. Pass --column with the number of one."
            );
        }
    }

    /// <summary>A column of dates that is not used would leave values with no dates, or with the wrong ones.</summary>
    private void RefuseUnusedDates(List<Column> used)
    {
        var unused = free.Except(used).ToList();
        if (keys.Date is null)
        {
            RefuseUnreadableDates(unused);
            return;
        }

        var first = used.Min(column => column.Index);
        var last = used.Max(column => column.Index);
        var between = unused.FindAll(column => column.Index > first && column.Index < last);
        if (between.Find(column => column.HasWrittenDates && !column.HasSameCellsAs(keys.Date)) is { } dates)
        {
            throw report.Error(
                $"{dates.Title} has other dates, so tables may stand side by side. "
                    + "Pass --time-column and --column with their numbers."
            );
        }
    }

    private void RefuseUnreadableDates(List<Column> unused)
    {
        if (unused.Find(LooksLikeDates) is { } dates)
        {
            throw report.Error(
                $"{dates.Title} seems to hold the dates, but {ReadReport.Quote(dates.Cells[0])} is not one that can "
                    + "be read. Write them like 2024-01-31."
            );
        }
    }

    private static bool LooksLikeDates(Column column)
    {
        var holdsYears = column.Numbers.TrueForAll(number => number is >= 1900 and <= 2100 && number % 1 == 0);
        return holdsYears || (column.IsText && column.HasDigits);
    }
}
